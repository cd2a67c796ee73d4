"""A constructor for each row of the table of families. `make python-stubs` writes their types."""

from . import _constructors
from ._table import families

_made = {
    kind.name: _constructors.constructor_for(kind)
    for kind in families()
    if not hasattr(_constructors, kind.name)
}
_made |= {name.replace("unlabelled", "unlabeled"): function for name, function in _made.items()}
globals().update(_made)

__all__ = sorted(_made)  # noqa: PLE0605 (it is a list)
