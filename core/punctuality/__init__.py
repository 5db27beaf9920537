"""How much delay a plan can take: its slack, the delay test, and a timetable that leaves late."""

from core.punctuality.delays import DelayTest, delay_test
from core.punctuality.slack import Slack, leave_early, leave_late, measure_slack

__all__ = ["DelayTest", "Slack", "delay_test", "leave_early", "leave_late", "measure_slack"]
