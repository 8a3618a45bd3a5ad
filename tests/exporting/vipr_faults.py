"""Ways to spoil the certificate of an optimum above 0. Each changes one line, given as words."""


def _reason(words):
    return words[words.index("{") + 1 : words.index("}")] if "{" in words else []


def multiplier(words, chance):
    if _reason(words)[:1] == ["lin"] and (cited := int(_reason(words)[1])) > 1:
        place = words.index("{") + 4 + 2 * chance.randrange(cited)
        return [*words[:place], str(int(words[place]) + 1), *words[place + 1 :]]
    return None


def constant(words, chance):
    if _reason(words)[:1] in (["lin"], ["rnd"]) and words[3] != "0":
        return [*words[:2], str(int(words[2]) + 1), *words[3:]]
    return None


def higher_bound(words, chance):
    return ["RTP", "range", str(int(words[2]) + 1), "inf"] if words[:1] == ["RTP"] else None


def lower_cost(words, chance):
    return ["RTP", "range", "0", str(int(words[3]) - 1)] if words[:1] == ["RTP"] else None


def solution(words, chance):
    """The first variable is a covered vertex, which now has a token for nothing."""
    return ["result", str(int(words[1]) - 1), *words[4:]] if words[:1] == ["result"] else None


def assumption_as_fact(words, chance):
    return [*words[:-3], "lin", "0", *words[-2:]] if _reason(words) == ["asm"] else None


def assumption_not_discharged(words, chance):
    if _reason(words)[:1] == ["uns"] and words[3] == "OBJ":
        return [*words[:4], "{", "lin", "1", _reason(words)[1], "1", "}", "-1"]
    return None


FAULTS = [
    multiplier,
    constant,
    higher_bound,
    lower_cost,
    solution,
    assumption_as_fact,
    assumption_not_discharged,
]


def spoilt(text, fault, chance):
    lines = text.splitlines()
    for number in chance.sample(range(len(lines)), len(lines)):
        if (words := fault(lines[number].split(), chance)) is not None:
            return "\n".join([*lines[:number], " ".join(words), *lines[number + 1 :], ""])
    raise AssertionError(f"no line can have the fault {fault.__name__}")
