"""The marking page's server, called as the page calls it."""

from stepmark.markpage import OpenFolder, make_app

TOKEN = "sample-token"


class Tab:
    """A client with a server of its own."""

    def __init__(self, folder):
        self.client = make_app(OpenFolder(folder), TOKEN).test_client()

    def post(self, call, /, **body):
        return self.client.post(f"/{TOKEN}/api/{call}", json=body)

    def ask(self, call, /, **body):
        response = self.post(call, **body)
        assert response.status_code == 200, response.text
        return response.json

    def rows(self, student="s0", entry=0, **more):
        return self.ask("state", student=student, entry=entry, **more)["rows"]

    def save(self, item, value, kind="answer", student="s0", task="circuit", base=None):
        if base is None:
            base = self.rows(student, int(task == "lever"))[item]["fields"][kind]["version"]
        value = {"text": value} if isinstance(value, str) else value
        return self.post("save", kind=kind, student=student, task=task, item=item, base=base, value=value)

    def reply(self, item, words, student="s0", task="circuit"):
        """Answer a row's last query; with no words, withdraw the answer."""
        query = self.rows(student)[item]["queries"][-1]
        response = self.save(item, words and words + query["evidence"], query["kind"], student, task)
        assert response.status_code == 200, response.text

    def givens(self, student="s0"):
        return self.ask("state", student=student, entry=0)["givens"]

    def save_given(self, name, text, student="s0", task="circuit"):
        base = self.givens(student)[name]["fields"]["answer"]["version"]
        return self.save(name, text, student=student, task=task, base=base)

    def seat(self, student, **changes):
        """Save the form that asks which paper a student sat, with the rest of it as the page fills it in."""
        opened = self.ask("open", student=student)
        form = {key: opened["student"][key] for key in ("id", "name", "paper")}
        return self.ask("seat", was=student, base=opened["seat"]["version"], **form | changes)["student"]

    def found(self, query, **more):
        return [each["id"] for each in self.ask("find", query=query, **more)["found"]]
