"""The MIP for every network that is more than a round."""
