from typing import Any

__pyx_capi__: dict[str, Any]  # a capsule for each function of cython_api.pxd
