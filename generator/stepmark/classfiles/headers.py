"""What the columns of a class file mean, by the titles that platforms and people give them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import lru_cache

from anyascii import anyascii

from stepmark.classfiles import limits
from stepmark.classfiles.cells import tidy, unguard
from stepmark.classfiles.tables import Table, listed
from stepmark.errors import InputError, Place, suggest


@dataclass(frozen=True)
class Columns:
    """Titles named by --id-column and its fellows, for columns that are not recognised."""

    id: str | None = None
    name: str | None = None
    email: str | None = None
    username: str | None = None
    paper: str | None = None


RECOGNISED = Columns()
IDENTITY = ("id", "username", "email", "name", "first", "last")

# Titles as `title_key` spells them. Where a file has two for one role, the earlier in the list is taken.
_TITLES = {
    "id": """studentid sisuserid orgdefinedid idnumber sid studentnumber studentno studentnum studentidnumber
        universityid matriculationnumber matricnumber matricno registrationnumber regno rollnumber rollno
        candidatenumber candidateno matrikelnummer matrikelnr idnummer numerodidentification numeroetudiant
        numerodetudiant numerodeid numerodeidentificacao codiceidentificativo matricola matricula matricule
        studentnummer numerid sisid mtknr matrnr matnr matrikel matrikelno immatrikulationsnummer ndegetudiant
        noetudiant nodetudiant ndegdetudiant numetudiant codeetudiant etudid codenip campusid emplid bannerid
        enrollmentnumber enrolmentnumber enrollmentno enrolmentno admissionnumber admissionno indexnumber
        personnummer opiskelijanumero nralbumu numeralbumu neptunkod ogrencino xuehao hagbeon id uid
        identifier""",
    "username": """username sisloginid loginid login netid userid user anmeldename benutzername
        nomdutilisateur nombredeusuario gebruikersnaam loginname networkid uniqname benutzerkennung""",
    "email": """emailaddress email studentemail emailid mail emailadresse adressedecourriel adressemail
        adresseemail courriel direcciondecorreo direcciondecorreoelectronico correoelectronico correo
        enderecodeemail indirizzoemail emailadres epostadress adresemail""",
    "name": """fullname studentname name student displayname names students nombrecompleto nomcomplet naam
        vollstandigername nomecompleto adisoyadi adsoyad xingming shiming seongmyeong""",
    "first": """firstname givenname givennames firstnames forename forenames first vorname prenom nombre nome
        voornaam fornamn imie fname firstnm fornavn etunimi etunimet keresztnev jmeno adi imya""",
    "last": """lastname surname familyname last nachname nomdefamille nom apellidos apellido cognome
        sobrenome achternaam efternamn nazwisko lname lastnm efternavn etternavn sukunimi vezeteknev prijmeni
        soyadi familiya primerapellido""",
    "extra_time": "extratime additionaltime extendedtime timeextension",
    "large_print": "largeprint enlargedprint largetype largefont",
    "paper": "paper version paperversion examversion",
    "role": "role roles rolle rollen rol",
    "time": """timestamp completiontime completed submittedat submissiontime submitted datesubmitted
        zeitstempel horodateur marcatemporal carimbodedatahora fertigstellungszeit heuredefin beendet termine
        finalizado completato voltooid""",
    "status": "status state etat statut estado stato",
    "problem": "problem question",
    "item": "item step",
    "answer": "answer response value",
}
_ROLES = {key: (role, order) for role, keys in _TITLES.items() for order, key in enumerate(keys.split())}
_FORMS_TIMES = {"starttime", "startzeit", "heurededebut", "horadeinicio"}

# Words that a registrar adds to a title without changing its meaning, as in FAMILY_NAME_OF_STUDENT.
_PADDING = re.compile(
    r"^(students?|stud|stu|candidate|university|campus|school|institutional|official|legal|preferred"
    r"|primary|college)+"
    r"|(of(the)?student|de[rs]studierenden|del?etudiant|del?(alumno|estudiante))$"
)
_KEPT = re.compile(r"""="(\w*)"|'(\d+)|(\d+)\.0""")
_WIDE = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # full-width letters and digits
_CANVAS_ANALYSIS = ({"submitted", "attempt", "sectionid"}, {"submitted", "attempt", "sectionids"})


@lru_cache(maxsize=4096)
def title_key(title: str) -> str:
    """A title without its case, accents, spaces and punctuation."""
    return re.sub("[^a-z0-9]", "", anyascii(title).lower().replace("#", "number"))


def find_roles(titles: Sequence[str], columns: Columns) -> dict[str, int]:
    """The index of the column that plays each role."""
    keys = [title_key(title) for title in titles]
    named = {}
    for role, title in asdict(columns).items():
        if title is not None and (index := _index(tidy(title), titles, keys)) is not None:
            named[role] = index
    known = []
    for index, title in enumerate(titles):
        # Forms ask "What is your student ID? (7 digits)".
        asked = re.sub("^(whatis|please|enter|your)+", "", title_key(title.partition("(")[0]))
        asked = "extratime" if re.fullmatch(r"extratime(min\w*|percent\w*)", asked) else asked
        role, order = _ROLES.get(keys[index]) or _ROLES.get(asked) or _padded(title, index)
        if keys[index] == "id" and is_canvas_analysis(titles):
            role = "internal"
        counter = keys[index] == "id" and not _FORMS_TIMES.isdisjoint(keys)
        if role and not counter and not title[0].isdigit():
            known.append((order, index, role))
    roles = {role: index for _, index, role in sorted(known, reverse=True)}
    # A flag may name the name or the email as the id; that column keeps its own role too.
    roles = {r: i for r, i in roles.items() if i not in named.values() or i == named.get("id")}
    if "first" in roles and "last" not in roles and "name" in roles and keys[roles["name"]] == "name":
        roles["last"] = roles.pop("name")
    if "last" in roles and "first" not in roles and "name" in roles and keys[roles["name"]] == "name":
        roles["first"] = roles.pop("name")
    if "name" in named:
        roles = {role: index for role, index in roles.items() if role not in ("first", "last")}
    return roles | named


def _padded(title: str, index: int) -> tuple[str, int]:
    """The role of a title with more words than it needs. It gives way to any title that is known as it is."""
    # A header that is a comment may begin with a remark: "# Field order: student_id".
    remarked = index == 0 and title.startswith("#")
    key = title_key(title.lstrip("#").rpartition(":")[2]) if remarked else _PADDING.sub("", title_key(title))
    role, order = _ROLES.get(key, ("", 0))
    return (role, 100 + order) if role in IDENTITY else ("", 0)


def named_as_key(title: str) -> bool:
    """Whether a title is one of those for an id, a username or an email."""
    return (_ROLES.get(title_key(title)) or _padded(title, 0))[0] in ("id", "username", "email")


def is_canvas_analysis(titles: Sequence[str]) -> bool:
    """Whether this is the header of a quiz's Student Analysis, in which `id` is Canvas's own number."""
    keys = set(map(title_key, titles[:20]))
    return any(marks <= keys for marks in _CANVAS_ANALYSIS)


def _index(title: str, titles: Sequence[str], keys: Sequence[str]) -> int | None:
    if title in titles:
        return titles.index(title)
    return keys.index(key) if (key := title_key(title)) and key in keys else None


def identity_rank(titles: Sequence[str], columns: Columns) -> int:
    """How much a row looks like a header that says who the students are."""
    roles = find_roles(titles, columns)
    return len(roles) if any(role in roles for role in IDENTITY) else 0


def check_named(tables: Sequence[Table], columns: Columns) -> None:
    """Refuse a flag that names a column which none of the tables has."""
    titles = list(dict.fromkeys(title for table in tables for title in table.titles if title))
    keys = [title_key(title) for title in titles]
    for role, title in asdict(columns).items():
        if title is not None and _index(tidy(title), titles, keys) is None:
            raise InputError(
                f'--{role}-column names "{title}", but the columns are {listed(titles)}'
                f"{suggest(title, titles)}",
                tables[0].place,
            )


def nobody_named(table: Table) -> InputError:
    """The error for a table in which no column says who the students are."""
    return InputError(
        f"no column says who the student is (found {listed(filter(None, table.titles))}); title one "
        "student_id, or name it with --id-column, --username-column, --email-column or --name-column",
        table.place,
    )


@dataclass(frozen=True)
class Identity:
    """Who a row says it is about. Any part may be empty."""

    id: str = ""
    username: str = ""
    email: str = ""
    name: str = ""
    internal: str = ""  # a platform's own number, which may by chance be another student's id

    def __str__(self) -> str:
        return self.id or self.username or self.email or self.name


def read_identity(cells: Sequence[str], roles: Mapping[str, int], place: Place) -> Identity:
    """A row's identity, without the marks that platforms and spreadsheets add."""

    def cell(role: str) -> str:
        text = tidy(unguard(cells[roles[role]])) if role in roles else ""
        if len(text) > limits.IDENTITY_LENGTH:
            limit = f"the limit of {limits.IDENTITY_LENGTH:,} characters"
            raise InputError(f"a name or an id is longer than {limit}; shorten it", place)
        return "" if text == "-" else text

    first, last = cell("first"), cell("last")
    # Beside a Surname, a Name may be the first name or the whole.
    whole = first != last and f" {last} " in f" {first.replace(',', ' ')} "
    name = f"{first} {last}" if first and last and not whole else cell("name") or first or last
    email = cell("email")
    keys = bare_key(cell("id")), bare_key(cell("username")), "" if email == "anonymous" else email
    return Identity(*keys, name, bare_key(cell("internal")))


def bare_key(text: str) -> str:
    """An id without D2L's #, or the ="007" and '007 with which people keep zeros in a spreadsheet."""
    text = text if text.isascii() else text.translate(_WIDE)
    if kept := _KEPT.fullmatch(text):
        return kept[1] or kept[2] or kept[3] or ""
    return text.removeprefix("#")
