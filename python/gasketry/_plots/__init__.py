"""Pictures. Only this package and `_reproduce` import Matplotlib."""
