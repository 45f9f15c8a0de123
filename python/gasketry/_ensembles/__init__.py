"""Many independent runs, and the statistics that the paper takes over them."""
