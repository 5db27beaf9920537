"""What lies under a plan on the map: the places, the view of them, and the water or the streets."""
