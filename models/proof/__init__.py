"""A proved lower bound on the cost, by branch and price."""
