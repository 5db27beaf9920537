"""The search for any network: calls and parts of cargo are things of their own, and voyages have ships."""
