"""German in both directions. The sentences are model-written."""

import csv
import re
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from firmware_app import Status, Translator
from firmware_app.languages._protocol import load
from firmware_app.languages._values import Clock, Code, Number
from firmware_app.languages.de import _nouns, _verbs
from firmware_app.languages.de._verbs import Person

with (Path(__file__).parent / "data" / "meaning-de.tsv").open(encoding="utf-8") as file:
    HARMFUL_SLIPS = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))

NEGATION = {"en": r"n't|\b(not|no|cannot|without|never|nothing)\b", "de": r"\b(nicht|kein\w*|ohne|nie)\b"}


@pytest.fixture(scope="module")
def into(models):
    """Translators by target language."""
    return {"de": Translator("en", "de"), "en": Translator("de", "en")}


@pytest.mark.parametrize("case", HARMFUL_SLIPS, ids=lambda case: case["text"])
def test_the_meaning_arrives(into, case):
    result = into[case["to"]].translate(case["text"])

    def says(expression):
        return re.search(expression.replace("NEGATION", NEGATION[case["to"]]), result.text, re.IGNORECASE)

    assert result.status in (Status.SURE, Status.UNSURE)
    assert all(says(expression) for expression in case["must"].split(" && ")), result.text
    assert not (case["must_not"] and says(case["must_not"])), result.text


@pytest.mark.parametrize(
    ("english", "german"),
    [
        # Case, gender and adjective endings
        ("I need a red sweater.", "Ich brauche einen roten Pullover."),
        ("Where is a red sweater?", "Wo ist ein roter Pullover?"),
        ("Where is the red sweater?", "Wo ist der rote Pullover?"),
        ("Do you have a cheaper room?", "Haben Sie ein billigeres Zimmer?"),
        ("I don't need a towel.", "Ich brauche kein Handtuch."),
        ("Please help my son.", "Bitte helfen Sie meinem Sohn."),
        ("My shoes are dirty.", "Meine Schuhe sind schmutzig."),
        ("I'd like to stay one night.", "Ich möchte eine Nacht bleiben."),
        ("I feel dizzy.", "Mir ist schwindelig."),
        ("Which platform does the train leave from?", "Von welchem Gleis fährt der Zug ab?"),
        ("Could you turn down the TV?", "Könnten Sie den Fernseher bitte leiser stellen?"),
        ("I'm looking for Mrs. Smith.", "Ich suche Frau Smith."),
        ("I'm looking for Mr. Smith.", "Ich suche Herrn Smith."),
        ("There is only one exit.", "Es gibt nur einen Ausgang."),
        # The verb second, first and last
        ("I arrived yesterday.", "Ich bin gestern angekommen."),
        ("What did you buy?", "Was haben Sie gekauft?"),
        ("If you smoke, please open the window.", "Wenn Sie rauchen, öffnen Sie bitte das Fenster."),
        ("I don't think the train arrives today.", "Ich glaube nicht, dass der Zug heute ankommt."),
        ("The camera that I bought is broken.", "Die Kamera, die ich gekauft habe, ist kaputt."),
        ("It hurts when I breathe in.", "Es tut weh, wenn ich einatme."),
        # Separable and reflexive verbs
        ("When does the train arrive?", "Wann kommt der Zug an?"),
        ("Please fill out this form.", "Bitte füllen Sie dieses Formular aus."),
        ("Is it possible to try on this jacket?", "Ist es möglich, diese Jacke anzuprobieren?"),
        ("I have to hurry.", "Ich muss mich beeilen."),
        # Compounds and places
        ("Where is the hotel restaurant?", "Wo ist das Hotelrestaurant?"),
        ("How do I get to Berlin?", "Wie komme ich nach Berlin?"),
        ("How do I get to the station?", "Wie komme ich zum Bahnhof?"),
    ],
)
def test_german_is_inflected_and_ordered(into, english, german):
    assert into["de"].translate(english).text == german


@pytest.mark.parametrize(
    ("german", "expected"),
    [
        ("Morgen fahre ich nach Berlin.", "go(ing)? to Berlin tomorrow"),
        ("wann kommt der zug an", "When does the train arrive"),
        ("Füllen Sie bitte dieses Formular aus.", "Please fill out this form"),
        ("Wir sind gestern abgereist.", "We left yesterday"),
        ("Ich glaube, dass der Zug nicht ankommt.", "the train (doesn't|won't) arrive"),
        ("Wo ist das Hotelrestaurant?", "hotel restaurant"),
        ("Kannst du mir helfen?", "you help me"),
        ("Haben Sie ein billigeres Zimmer?", "cheaper room"),
        ("Kann ich Frau Tanaka sprechen?", r"Ms\. Tanaka"),
        ("ich glaube sie hat fieber", "she has"),
        ("hat sie fieber", "Does she"),
        ("Meinen Sohn hat ein Hund gebissen.", "dog bit my son"),
        ("Das kostet 3,50 Euro.", "three euros 50 cents"),
        ("Sie kommt morgen.", "^She"),
    ],
)
def test_german_is_understood_in_any_order(into, german, expected):
    assert re.search(expected, into["en"].translate(german).text)


@pytest.mark.parametrize(
    ("plain", "negated"),
    [
        ("Ich kaufe den Mantel.", "Ich kaufe den Mantel nicht."),
        ("ich habe eine tasche gekauft", "ich habe keine tasche gekauft"),
        ("Heute kann ich kommen.", "Heute kann ich nicht kommen."),
        ("Bitte machen Sie die Tür zu.", "Bitte machen Sie die Tür nicht zu."),
        ("Ich habe etwas gegessen.", "Ich habe nichts gegessen."),
    ],
)
def test_a_negation_is_neither_added_nor_dropped(into, plain, negated):
    said = [into["en"].translate(text).text for text in (plain, negated)]
    assert all(said)
    assert [bool(re.search(NEGATION["en"], text)) for text in said] == [False, True]


def test_a_negation_stays_in_its_clause_without_punctuation(into):
    text = into["en"].translate("ich trinke keinen kaffee ich möchte tee trinken").text
    assert re.search(r"don't drink .*coffee\. I(?:'d| would) like to drink", text)


def test_words_that_ask_and_request_alike_are_not_sure(into):
    assert into["en"].translate("kaufen sie den mantel").status is Status.UNSURE
    assert into["en"].translate("Kaufen Sie den Mantel?").text.endswith("?")
    assert into["en"].translate("kaufen sie bitte den mantel").text.startswith("Please")


@pytest.mark.parametrize(
    ("english", "level"),
    [
        ("My room is on the third floor.", "auf Ebene 3"),
        ("I'd like a room on the second floor.", "auf Ebene 2"),
        ("Take the elevator to the fifth floor.", "auf Ebene 5"),
    ],
)
def test_a_numbered_floor_is_said_as_a_level(into, english, level):
    assert level in into["de"].translate(english).text


@pytest.mark.parametrize(
    "german",
    ["dritter Stock", "Das Zimmer ist im dritten Stock.", "die erste Etage", "Die Toilette ist im 2. Stock."],
)
def test_a_floor_counted_the_german_way_is_a_guess(into, german):
    assert into["en"].translate(german).status is Status.UNSURE


def values(text):
    """Those that span the whole text."""
    edges = load("de").analyse(text)[0].edges
    return [edge.value for edge in edges if edge.value and edge.span == (0, len(text))]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("einundzwanzig", Number(Decimal(21))),
        ("dreihundertfünfundsechzig", Number(Decimal(365))),
        ("zwei tausend drei hundert", Number(Decimal(2300))),
        ("zwei Millionen", Number(Decimal(2_000_000))),
        ("13.500", Number(Decimal(13_500))),
        ("38,5", Number(Decimal("38.5"))),
        ("achtunddreißig komma fünf", Number(Decimal("38.5"))),
        ("anderthalb", Number(Decimal("1.5"))),
        ("halb acht", Clock(7, 30)),
        ("drei viertel acht", Clock(7, 45)),
        ("halb eins", Clock(12, 30)),
        ("Viertel vor neun", Clock(8, 45)),
        ("fünf nach halb drei", Clock(2, 35)),
        ("neunzehn Uhr dreißig", Clock(19, 30)),
        ("7.15 Uhr abends", Clock(7, 15, "pm")),
        ("drei null fünf", Code("305")),
        ("LH 710", Code("LH710")),
    ],
)
def test_values_are_read_by_rule(text, value):
    assert value in values(text)


@pytest.mark.parametrize(
    ("infinitive", "third_person", "participle", "with_zu"),
    [
        ("kaufen", "kauft", "gekauft", "zu kaufen"),
        ("antworten", "antwortet", "geantwortet", "zu antworten"),
        ("öffnen", "öffnet", "geöffnet", "zu öffnen"),
        ("wechseln", "wechselt", "gewechselt", "zu wechseln"),
        ("reservieren", "reserviert", "reserviert", "zu reservieren"),
        ("abfahren", "fährt", "abgefahren", "abzufahren"),
        ("unterschreiben", "unterschreibt", "unterschrieben", "zu unterschreiben"),
        ("aufbewahren", "bewahrt", "aufbewahrt", "aufzubewahren"),
        ("vergessen", "vergisst", "vergessen", "zu vergessen"),
    ],
)
def test_verb_forms_are_made_and_undone(infinitive, third_person, participle, with_zu):
    root = _verbs.separate(infinitive)[1]
    assert _verbs.present(root, Person.ONE) == third_person
    assert _verbs.participle(infinitive) == participle
    assert _verbs.with_zu(infinitive) == with_zu
    assert root in _verbs.of_present(third_person)
    assert infinitive in _verbs.of_participle(participle)


@pytest.mark.parametrize(
    ("noun", "gender", "plural"),
    [
        ("Handtuch", "n", "Handtücher"),
        ("Apfel", "m", "Äpfel"),
        ("Fahrkarte", "f", "Fahrkarten"),
        ("Kellnerin", "f", "Kellnerinnen"),
        ("Taxi", "n", "Taxis"),
        ("Museum", "n", "Museen"),
        ("Tourist", "m", "Touristen"),
        ("Bus", "m", "Busse"),
    ],
)
def test_plurals_are_made_and_undone(noun, gender, plural):
    assert _nouns.plural(noun, gender) == plural
    assert noun.lower() in _nouns.singulars(plural.lower())


WORDS = "ich Sie nicht kein kann habe fahre an zu dass , . ? 3. halb 8 Uhr der Zug bitte wie auch und"


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=9))
def test_any_order_of_words_gives_a_result(into, words):
    result = into["en"].translate(" ".join(words))
    assert bool(result.text) == (result.status is not Status.REFUSED)
