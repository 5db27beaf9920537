"""The columns that hold one of a few words."""

from core.files.reading.values.folding import fold
from core.scenario.columns import CHOICES, Column
from core.scenario.titles import CHOICE_TITLES, translations

WORDED_KINDS = ("flag", *CHOICES)

_YES = "yes|y|true|t|1|✓|✔|√|是|真|wahr|vrai"
_NO = "no|n|false|f|0|否|不|假|falsch|faux"
# By kind, or by column where a word means yes in one and no in another.
_LISTED: dict[str, dict[str | bool, str]] = {
    "flag": {
        True: f"{_YES}|ok|allowed|open|可|可以|允许|通航",
        False: f"{_NO}|not allowed|closed|×|✗|不可|不允许|不通航|禁止|禁航",
    },
    "closed": {
        True: f"{_YES}|closed|closure|shut|typhoon|holiday|封港|关闭|停工|停航|休息|台风",
        False: f"{_NO}|open|working|working hours|开放|作业|作业时间|正常",
    },
    "role": {
        "hub": "hub|hub port|main|main port|h|枢纽港|枢纽|主港|母港|干线港|中心港|yes|y|true|1|是",
        "feeder": "feeder|feeder port|spoke|f|喂给港|喂给|支线港|支线|驳船港|集货港|no|n|false|0|否",
    },
    "rules": {
        "round": "round|one round|single round|单轮|一轮|单航次|轮次",
        "week": "week|a week|weekly|周|一周|整周|每周|按周|周计划",
    },
    "direction": {
        "export": "export|exports|exp|ex|e|out|outbound|出口|出|出港|出口箱",
        "import": "import|imports|imp|im|i|in|inbound|进口|进|入口|进港|进口箱",
    },
}
_WORDS = {
    key: {word: choice for choice, words in choices.items() for word in words.split("|")}
    for key, choices in _LISTED.items()
}


def read_choice(text: str, column: Column) -> str | bool | None:
    """A word in two languages, such as "出口 Export", counts if both say the same."""
    words, folded = _WORDS.get(column.name) or _WORDS[column.kind], fold(text[:200])
    if folded in words:
        return words[folded]
    for choice in () if text.isascii() else set(words.values()):
        if text in translations(CHOICE_TITLES[choice]):
            return choice
    parts = folded.replace("/", " ").replace("(", " ").replace(")", " ").split()
    meant = {words.get(part) for part in parts}
    return meant.pop() if len(meant) == 1 and not folded.isascii() else None
