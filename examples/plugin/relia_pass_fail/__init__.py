"""Pass/fail trials: do n trials with f failures show that the chance of success meets its norm?"""

from relia.plugin import N_, Document, Method, Resources
from relia_pass_fail.analysis import analyse
from relia_pass_fail.inputs import LOTS, Params, read

SOURCE = N_(
    "Clopper C. J., Pearson E. S. The use of confidence or fiducial limits illustrated in the case of the binomial."
)
DOCUMENT = Document(
    topic=N_("Pass/fail trials"), decides=N_("Does the chance of success meet its norm?"), sources=(SOURCE,)
)
METHOD = Method(
    "pass-fail", Params, read, lambda params: (LOTS,), DOCUMENT, analyse=analyse, resources=Resources.beside(__file__)
)
