"""What the levers for cargo, the calendar, the fleet and the road do to a draft."""
