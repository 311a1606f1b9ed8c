"""The picture beside the ledger: the sets that one term counts, or a revealed improvement."""

from ksp_core.analysis.formulas import ProofTerm
from ksp_core.analysis.ledger import Ledger
from ksp_core.analysis.proof import Proof
from ksp_core.model.improvement import Improvement
from ksp_core.model.prose import listed
from ksp_core.scenes.highlight import tips_for
from ksp_core.scenes.labels import told_apart
from ksp_core.scenes.pictures.closeup import Closeup
from ksp_core.scenes.proof import bands, narration
from ksp_core.scenes.proof.classes import ClassesView
from ksp_core.scenes.proof.storyboard import LEGEND
from ksp_core.scenes.scene import Panel, Row, Scene, Storyboard


def spotlight(proof: Proof, ledger: Ledger, subject: ProofTerm | Improvement | None) -> Storyboard:
    """A storyboard of one scene. With no subject, its caption is the ledger's conclusion."""
    legend = LEGEND | {"edge:entering": "improvement", "edge:tail": "tail change"}
    if isinstance(subject, Improvement):
        caption, picture = narration.revealed(subject), Closeup(proof.instance, subject).picture()
    elif subject:
        caption = f"{subject.symbol} = {subject.value:,} counts {subject.meaning}: "
        caption += f"{listed(subject.sets, 10)}."
        picture = ClassesView(proof, bands.COLUMN).picture(subject.sets)
    else:
        caption, picture = ledger.conclusion, ClassesView(proof, bands.COLUMN).picture()
    status = narration.sizes(proof.layering)
    board = Storyboard(
        f"{proof.instance.name or 'Instance'}: the ledger",
        (Scene(0, "ledger", caption, {"spotlight": picture}, status=status, focus="spotlight"),),
        (Row((Panel({"spotlight": picture.title}),)),),
        tips=tips_for(proof.instance, [picture]),
        legend=legend,
    )
    return told_apart(board)
