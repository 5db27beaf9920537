"""The parts of the What-if page, and the views of it that Plan and Compare borrow."""
