from ksp_core.analysis.layers import DEFAULT_EPSILON
from ksp_core.analysis.ledger import draw_up_ledger
from ksp_core.analysis.proof import follow_proof
from ksp_core.scenes.proof.story import proof_storyboard


def played_proof(instance, packing, reference, epsilon=DEFAULT_EPSILON, doubt=""):
    proof = follow_proof(instance, packing, reference, epsilon)
    return proof_storyboard(proof, draw_up_ledger(proof), doubt)
