"""The pile screen's requests, and the sittings that they lead to."""

from stepmark.commands.grade import grade


def waiting(tab):
    return tab.ask("pile")["waiting"]


def about(line):
    return {key: line[key] for key in ("page", "copy_id") if key in line}


def choices(tab, line, query=""):
    return tab.ask("card", **about(line), query=query)["choices"]


def decide(tab, line, **decision):
    return tab.post("place" if "page" in line else "whose", **about(line), was=line["was"], **decision)


def take(tab, line, query="", n=0):
    """What Enter does on a choice."""
    choice = choices(tab, line, query)[n]
    decision = {"to": choice["place"]} if "place" in choice else choice
    sent = {key: decision[key] for key in ("to", "student", "name", "instead") if key in decision}
    assert (response := decide(tab, line, **sent)).status_code == 200, response.text
    return choice


def undo(tab):
    line = tab.ask("pile")["decided"][0]
    return decide(tab, line, **({"to": "undo"} if "page" in line else {}))


def sittings(student="s0"):
    script = next(each for each in grade("out").scripts if each.student.id == student)
    return [(each.paper.name, each.earned) for each in script.sittings]
