"""Optional dependencies."""

from importlib import import_module

_EXTRAS = {
    "matplotlib": "plot",
    "scipy": "graphs",
    "networkx": "graphs",
    "flint": "algebra",
    "distributed": "cluster",
}


def is_installed(module: str) -> bool:
    try:
        import_module(module)
    except ImportError:
        return False
    return True


def require(module: str, purpose: str) -> None:
    """Raise an ImportError that gives the install command, unless `module` imports."""
    if not is_installed(module):
        raise ImportError(
            f"{purpose} needs {module}. In a clone of gasketry, run: "
            f'pip install ".[{_EXTRAS[module]}]"',
            name=module,
        )
