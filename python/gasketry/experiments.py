"""The statistical experiments of the paper's section on IDLA."""

from gasketry._ensembles.covariance import height_covariance
from gasketry._ensembles.fluctuations import fluctuations

__all__ = ["fluctuations", "height_covariance"]
