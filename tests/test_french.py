"""French in both directions. The sentences are model-written, except those credited to the SLT paper."""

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
from firmware_app.languages.fr._numbers import write_clock, write_number

with (Path(__file__).parent / "data" / "meaning-fr.tsv").open(encoding="utf-8") as file:
    HARMFUL_SLIPS = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))

NEGATION = {"en": r"n't|\b(not|no|cannot|without|never|nothing)\b", "fr": r"\b(pas|sans|jamais|rien)\b"}


@pytest.fixture(scope="module")
def french(models):
    return Translator("en", "fr").translate


@pytest.fixture(scope="module")
def english(models):
    return Translator("fr", "en").translate


def values(text):
    return [edge.value for lattice in load("fr").analyse(text) for edge in lattice.edges]


@pytest.mark.parametrize("case", HARMFUL_SLIPS, ids=lambda case: case["text"])
def test_no_slip_that_does_harm(french, english, case):
    result = (french if case["to"] == "fr" else english)(case["text"])
    must, must_not = (
        case[column].replace("NEGATION", NEGATION[case["to"]]) for column in ("must", "must_not")
    )
    assert result.status in (Status.SURE, Status.UNSURE)
    assert [part for part in must.split(" && ") if not re.search(part, result.text, re.IGNORECASE)] == []
    assert not (must_not and re.search(must_not, result.text, re.IGNORECASE)), result.text


# The constructions of section 3 of Rayner and Bouillon, "Hybrid Transfer in an English-French Spoken
# Language Translator", in the paper's order.
SLT_CONSTRUCTIONS = {
    "flights from Paris to Lyon leaving before noon": "Les vols de Paris à Lyon qui partent avant midi.",
    "the flight from Paris to Lyon leaving before noon": "Le vol de Paris à Lyon qui part avant midi.",
    "Does it leave after five p.m.?": "Part-il après 17 heures ?",
    "Does that flight serve meals?": "Est-ce que ce vol sert des repas ?",
    "When does that flight arrive in Boston?": "Quand ce vol arrive-t-il à Boston ?",
    "Tell me when these flights arrive in Boston.": "Dites-moi quand ces vols arrivent à Boston.",
    "Tell me what the cheapest fares are.": "Dites-moi quels sont les tarifs les moins chers.",
    "Show me flights without a stop.": "Montrez-moi les vols sans escale.",
    "I want to fly on Delta.": "Je voudrais prendre l'avion avec Delta.",
    "I'd like information on flights.": "Je voudrais des renseignements sur les vols.",
    "I drink milk.": "Je bois du lait.",
    "I like cheese.": "J'aime le fromage.",
    "Show me transportation for Boston.": "Montrez-moi les transports pour Boston.",
    "Is there transportation in Boston?": "Y a-t-il des transports à Boston ?",
}
GRAMMAR = {
    # Agreement
    "I'd like a small white shirt.": "Je voudrais une petite chemise blanche.",
    "These shoes are too big.": "Ces chaussures sont trop grandes.",
    "The suitcase that I bought is heavy.": "La valise que j'ai achetée est lourde.",
    "My daughter fell down.": "Ma fille est tombée.",
    "Are the towels included?": "Les serviettes sont-elles comprises ?",
    # Elision and contraction
    "Where is the hotel?": "Où est l'hôtel ?",
    "Where is the lobby?": "Où est le hall ?",
    "This is my address.": "C'est mon adresse.",
    "I went to the museum.": "Je suis allé au musée.",
    "I live in the United States.": "J'habite aux États-Unis.",
    "I live in France.": "J'habite en France.",
    "I come from Italy.": "Je viens d'Italie.",
    # Partitives
    "I'd like some water.": "Je voudrais de l'eau.",
    "I didn't buy any bread.": "Je n'ai pas acheté de pain.",
    "I need stamps.": "J'ai besoin de timbres.",
    # Pronouns
    "I gave it to him.": "Je le lui ai donné.",
    "Please don't open it.": "Ne l'ouvrez pas, s'il vous plaît.",
    "Please open it.": "Ouvrez-le, s'il vous plaît.",
    "We want to sit here.": "Nous voudrions nous asseoir ici.",
    "Do you have a cheaper one?": "En avez-vous un moins cher ?",
    # Questions, moods and tenses
    "Is it included?": "Est-ce compris ?",
    "Nobody came.": "Personne n'est venu.",
    "What did you buy?": "Qu'avez-vous acheté ?",
    "What time does the museum close?": "À quelle heure ferme le musée ?",
    "I'd like you to come tomorrow.": "Je voudrais que vous veniez demain.",
    # Places before times, the 24-hour clock, and codes
    "list flights on monday from paris to lyon": "Indiquez-moi les vols de Paris à Lyon lundi.",
    "list flights between 8 and 9 pm": "Indiquez-moi les vols entre 20 heures et 21 heures.",
    "list flights between 11 and 2 pm": "Indiquez-moi les vols entre 11 heures du matin et 14 heures.",
    "I'll arrive at 7:45 in the evening.": "Je vais arriver à 19 h 45.",
    "where does flight af 276 stop": "Où s'arrête le vol AF 276 ?",
    "I leave on May first.": "Je pars le 1er mai.",
    "I'll stay for one month.": "Je vais rester un mois.",
}


@pytest.mark.parametrize(("source", "expected"), (SLT_CONSTRUCTIONS | GRAMMAR).items())
def test_french_is_grammatical(french, source, expected):
    assert french(source).text == expected


@pytest.mark.parametrize(
    ("sources", "expected"),
    [
        (
            ["Le train part-il demain ?", "Est-ce que le train part demain ?", "Le train part demain ?"],
            "Will the train leave tomorrow?",
        ),
        (["Avez-vous un plan ?", "avez vous un plan", "Tu as un plan ?"], "Do you have a map?"),
        (["Je ne l'ai pas vu.", "je l'ai pas vu"], "I didn't see it."),
        (
            ["Quelle ligne faut-il prendre ?", "Quelle ligne dois-je prendre ?"],
            "Which line do I have to take?",
        ),
        (["Personne ne m'a aidé."], "Nobody helped me."),
        (["Je me suis cassé le bras."], "I broke my arm."),
        (["Je cherche des cartes de crédit."], "I am looking for credit cards."),
        (["Nous sommes arrivées hier soir."], "We arrived last night."),
        (["Ça fait vingt-trois euros cinquante."], "That comes to 23 euros and 50 cents."),
    ],
)
def test_the_ways_to_say_it_are_understood_alike(english, sources, expected):
    assert [english(source).text for source in sources] == [expected] * len(sources)


@pytest.mark.parametrize(
    "text", ["J'ai plus d'argent.", "Je ne mange de porc.", "Je ne mange guère de porc."]
)
def test_half_a_negation_is_never_sure(english, text):
    assert english(text).status is not Status.SURE


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("quatre-vingt-dix-sept", Number(Decimal(97))),
        ("septante et un", Number(Decimal(71))),
        ("deux virgule zéro cinq", Number(Decimal("2.05"))),
        ("13 500", Number(Decimal(13500))),
        ("14h35", Clock(2, 35, "pm")),
        ("huit heures moins le quart", Clock(7, 45)),
        ("une heure moins dix", Clock(12, 50)),
        ("midi et demi", Clock(12, 30, "pm")),
        ("minuit moins cinq", Clock(11, 55, "pm")),
        ("0h30", Clock(12, 30, "am")),
        ("zéro six douze trente-quatre", Code("061234")),
        ("le vol AF 276", Code("AF276")),
    ],
)
def test_values_are_read(text, value):
    assert value in values(text)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.decimals(0, 10**9, places=2) | st.integers(0, 10**9).map(Decimal))
def test_a_written_number_reads_back(amount):
    assert Number(amount) in values(write_number(amount, "", feminine=False))


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.integers(1, 11), st.integers(0, 59))
def test_an_afternoon_time_reads_back(hour, minute):
    clock = Clock(hour, minute, "pm")
    assert clock in values(" ".join(write_clock(clock, "")))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from("ne pas plus que est ce t il vous le en y a un de , - ' h 1 et cent ?".split()))
)
def test_any_string_of_small_words_gets_a_result(english, words):
    text = " ".join(words)
    assert english(text).source == text


def test_a_floor_is_never_surely_one_off(french, english):
    """France counts from the floor above the ground."""
    assert "niveau trois" in french("It's on the third floor.").text
    assert english("C'est au troisième étage.").status is not Status.SURE
