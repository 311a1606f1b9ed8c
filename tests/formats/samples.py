"""Instances that several tests of the formats share."""

from ksp_core.model.instance import Instance

AWKWARD_NAMES = (
    *("</script>", "<b>", "$x_1$", "*a*", "50%", "\\input", "=1+1", "New York", "O'Brien"),
    *('say "hi"', "a,b", "a;b", "a: b", "{x", "# c", "k", "start", "NA", "3.0", "007", "1..5"),
    *(" padded ", "Zoë", "Москва", "東京", "שלום", "😀", "'q'", "“q”", "- x", "#N/A", "\\"),
)
#: Every awkward name is the name of a set and an element of two.
AWKWARD = Instance(
    {name: (name, AWKWARD_NAMES[index - 1], index) for index, name in enumerate(AWKWARD_NAMES)}
)


def sets_of(instance):
    """The sets as text, without their names or any order."""
    return as_text(instance.sets.values())


def as_text(sets):
    return sorted(sorted(map(str, members)) for members in sets)
