"""Each caption of the paper's proof, against the facts that it states."""

import re
from collections import Counter

import pytest

from ksp_core.analysis.ledger import draw_up_ledger
from ksp_core.analysis.proof import follow_proof, written
from ksp_core.formats.lessons import lessons
from ksp_core.scenes.proof import captions
from tests.analysis.pairs import crowded_pair, pair_from_graph, random_pair
from tests.scenes.proofs import played_proof
from tests.scenes.single_picture import front, keys
from tests.support import states


@pytest.fixture(scope="module")
def proofs():
    pairs = [
        make(seed, 3 + seed % 2, 3 + seed % 5 + 4 * (make is random_pair))
        for seed in range(200)
        for make in (crowded_pair, random_pair)
    ]
    return [
        follow_proof(pair, pair.start, pair.reference, (0.01, 0.1, 0.3)[at % 3])
        for at, pair in enumerate(pairs)
    ]


def conflicts(proof):
    """Of either side, from the sets themselves."""
    instance = proof.instance
    return {
        name: {other for other in instance.sets if other != name and instance.shared(name, other)}
        for name in instance.sets
    }


def test_a_layer_holds_the_sets_with_one_neighbor_left(proofs):
    for proof in proofs:
        met, gone, count = conflicts(proof), set(), 0
        layering = proof.layering
        for j in range(1, len(layering.layers) + 1):
            text = captions.layer(layering, j)
            single = {v for v in layering.B if len(met[v] - gone) == 1}
            count += len(single)
            of_b, of_a = (set(part.split(", ")) for part in re.findall(r"\{(.*?)\}", text))
            if "more" not in text:
                assert of_b == single and of_a == set().union(*(met[v] - gone for v in single))
            stops = count < (layering.k - 1) ** (j - 1) * layering.epsilon * layering.b
            assert f": {count} {'<' if stops else '≥'} " in text and ("stops" in text) == stops
            gone.update(*(met[v] for v in single))
        if layering.stop == "empty":
            assert all(len(met[v] - gone) != 1 for v in layering.B)


def test_a_search_says_truly_which_edges_are_free(proofs):
    seen = Counter()
    for proof in proofs:
        met, taken, given = conflicts(proof), Counter(), Counter()
        for match in proof.matches:
            for visit in match.visits:
                text, at = captions.search_step(proof.layering, match, visit), visit.at
                free = {v for v in met[at] if not taken[at, v] and len(met[v]) - given[v] > 2}
                has_null = taken[at, None] < proof.layering.k - len(met[at])
                assert ("has a null edge" in text) == has_null
                if spare := re.search(r"(\w+) has degree (\d+) and can spare", text):
                    assert spare[1] in free and int(spare[2]) == len(met[spare[1]])
                elif not has_null:
                    assert free <= {visit.via} and re.search("no other is|nowhere left", text)
                    seen["nowhere" in text] += 1
            if match.edge:
                taken[match.edge] += 1
                given[match.edge.set] += 1
    assert seen[True] and seen[False]


def test_a_tail_change_is_called_one_only_if_it_is(proofs):
    kinds = set()
    for proof in proofs:
        met = conflicts(proof)
        for tail in proof.read_backs:
            add, remove = tail.change.add, set(tail.change.remove)
            assert set().union(*(met[v] for v in add)) == remove and len(add) == len(remove)
            frees_one = met[tail.set] & remove == {tail.change.at}
            assert ("This tail change frees" in captions.read_back(tail)) == frees_one
        sizes = {tail.matched: len(tail.change.add) for tail in proof.read_backs}
        text = captions.collection(proof)
        if kept := re.search(r"for (\w+) and (\w+) overlap.* keeps the (\w+), for \2", text):
            assert sizes[kept[2]] >= sizes[kept[1]]
            assert (kept[3] == "larger") == (sizes[kept[2]] > sizes[kept[1]])
            kinds.add(kept[3])
        elif "No two" in text:
            real = [tail.change.remove for tail in proof.read_backs if not tail.also_frees]
            assert real and sum(map(len, real)) == len(set().union(*real))
    assert kinds == {"larger", "earlier"}


def test_a_class_is_exactly_what_its_caption_describes(proofs):
    for proof in proofs:
        met, swapped_in = conflicts(proof), {v for one in proof.tails for v in one.change.add}
        null = {match.set for match in proof.matches if match.edge and not match.edge.set}
        own = {tail.set for tail in proof.tails}
        members = {}
        for v in set(proof.layering.B) - swapped_in:
            degree, left = len(met[v]), len(met[v] - proof.swapped_out)
            for phrase, fits in {
                "matched to a null edge": degree == left == 1 and v in null,
                "neither a null edge": degree == left == 1 and v not in null,
                "drops from 2 to 1": (degree, left) == (2, 1),
                "degree 2 with no neighbor in Aₜ": (degree, left) == (2, 2),
                "from 3 or more to 1": degree > 2 and left == 1,
                "of their own": degree > left == 2 and v in own,
                "of others": degree > left == 2 and v not in own,
                "keep degree 3": left > 2,
                "no neighbor outside": not left,
            }.items():
                members.setdefault(phrase, set()).update([v] * fits)
        for key, names in list(proof.classes.items())[1:]:
            text = captions.one_class(key, names)
            described = [sets for phrase, sets in members.items() if phrase in text]
            assert described == [set(names)] * bool(members) and "outside Bₜ" in text


def test_the_ledger_names_the_classes_that_do_not_count_three_times(proofs):
    line = next(line for line in draw_up_ledger(proofs[0]).lines if line.key == "sum")
    fewer = {part.term.symbol for part in line.left.parts if part.factor.value != 3}
    named = re.search(r"except (.*?):", line.reason)[1]
    assert set(re.split(", | and ", named.lower())) == fewer


def test_each_line_defines_its_margin_and_counts_a_class_by_its_small_letter(proofs):
    for proof in proofs[:60]:
        ledger = draw_up_ledger(proof)
        for line in ledger.lines:
            text = captions.ledger_line(line, ledger.failures.get(line.key))
            assert "ε′" not in text + line.symbols or "ε′ = 3ε" in text
            assert ("holds with" in text) == (line.left.value <= line.right.value)
            assert "_" not in text + line.symbols + "".join(term.meaning for term in line.terms)
        counts = {term.symbol: term.sets for line in ledger.lines for term in line.terms}
        for key, names in proof.classes.items():
            assert key == "B₀" or counts[written(key).lower()] == names
        assert "ε′" not in ledger.conclusion


def test_the_count_of_tokens_says_who_is_short_and_who_stays_so(proofs):
    graph = {"b1": "p", "b2": "q", "b3": "pqr", "b4": "qs", "b5": "prt", "b6": "rsu"}
    pair = pair_from_graph(3, graph)
    chosen = [proof for proof in proofs if proof.tails][:10]
    endings = set()
    for proof in (*chosen, follow_proof(pair, pair.start, pair.reference)):
        instance, met = proof.instance, conflicts(proof)
        epsilon = float(proof.layering.epsilon)
        board = played_proof(instance, instance.start, instance.reference, epsilon)
        beats = {scene.beat: scene for scene in board.scenes}
        own = Counter(tail.set for tail in proof.tails)
        rest = set(instance.reference).difference(proof.classes["Bₜ"])
        if arrive := beats.get("count: arrive"):
            assert keys(front(arrive)) - {""} == {v for v in rest if len(met[v]) - own[v] < 3}
            assert (f"({len(proof.tails)} here" in beats["count: send"].caption) == bool(own)
        if filled := beats.get("count: filled"):
            empty = sum(node.role == "slot" for node in front(filled).nodes)
            assert empty == len(proof.classes["Bᵤ"]) and ("but for" in filled.caption) == bool(
                empty
            )
            assert states(beats["count: ratio"].caption, "not redone", "Claim 1")
            assert "holds with slack" in beats["mended"].caption
            endings.add(bool(empty))
    assert endings == {False, True}


def test_the_proof_keeps_the_printed_step_and_ends_on_a_line_that_holds():
    lesson = lessons()["counting-step"]
    scenes = played_proof(lesson, lesson.start, lesson.reference).scenes
    printed, repair, total, _ = [scene.caption for scene in scenes if scene.main][-4:]
    assert "4 ≤ 2 fails" in printed and "2 ≤ 2 holds" in repair and "12 ≤ 16 holds" in total
