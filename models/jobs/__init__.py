"""Solves in warm worker processes, queued within the cores and saved to the workspace."""

from models.jobs.job import Job, JobState, Request
from models.jobs.solve_queue import SolveQueue, shared_queue

__all__ = ["Job", "JobState", "Request", "SolveQueue", "shared_queue"]
