from ..arrays cimport *
from .dags cimport Dag
