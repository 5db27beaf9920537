"""Places, waterways and the distances between them."""

KM_PER_NM = 1.852  # here, since the readers need it and do not load numpy
