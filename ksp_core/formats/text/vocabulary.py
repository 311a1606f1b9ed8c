"""Words that people put around their sets, in lower case."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


#: Headings of a column that names the sets.
NAME_WORDS = _words("name id label set subset edge hyperedge index no group team committee")
#: Headings of columns that hold no members.
ASIDE_WORDS = _words(
    "weight weights cost price profit score size count remark remarks note notes comment comments "
    "description"
)
#: Headings of columns that hold members.
MEMBER_WORDS = _words(
    "element elements elem member members item items node nodes vertex vertices value values "
    "column col field first second third fourth fifth source target student teacher person player "
    "donor patient recipient course project room slot worker job task machine"
)
COLUMN_WORDS = NAME_WORDS | ASIDE_WORDS | MEMBER_WORDS
TITLE_WORDS = _words(
    "example exercise homework problem instance lecture report title table sheet data list "
    "packing sets triples family hypergraph"
)
TOTAL_WORDS = _words("total totals sum")
#: Labels of lines that describe the file, as in "Title: Week 3".
DETAIL_WORDS = _words("title name description author date source exported created note comment")
PARAMETER_WORDS = _words("k n m")
PACKING_WORDS = _words("start reference")
UNIVERSE_WORDS = _words("u universe")
#: What programs write into the empty cells of a ragged table.
MISSING_WORDS = _words("na n/a nan null none <na> -")
