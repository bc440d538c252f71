from ._baseline import Job as Job
from ._baseline import Stopped as Stopped
from ._baseline import double as double
from ._baseline import double_double as double_double
from ._baseline import version as version
