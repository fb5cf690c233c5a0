"""Text as students type it. The answers in typed/expected.json are model-labelled."""

import json
from pathlib import Path

import pytest

from lcsviz import InputError, read
from lcsviz.inputs.notes import explain
from lcsviz.inputs.reader import from_strings, parse, parse_all

TYPED = Path(__file__).parent / "typed"
EXPECTED = json.loads((TYPED / "expected.json").read_text(encoding="utf-8"))


def cases(text):
    """One case to a line, with ⏎ for its line ends and ⇥ for tabs."""
    return [line.replace("⏎", "\n").replace("⇥", "\t") for line in text.strip().splitlines()]


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_gives_its_answer(name):
    expected = EXPECTED[name]
    if "refusal" in expected:
        with pytest.raises(InputError, match=expected["refusal"]):
            read(TYPED / name)
        return
    instance = read(TYPED / name)
    if "doubt" in expected:
        assert expected["doubt"] in instance.doubts[0]
        instance = read(TYPED / name, **explain(instance.doubts[0]).remedies[0].options)
    assert instance.stored == expected.get("strings", expected.get("tokens"))
    assert not instance.doubts


LABELS = r"""
X=ABCB⏎Y=BDC
X = ABCB,⏎Y = BDC.
X=ABCB Y=BDC
X=ABCB,Y=BDC
X = ABCB; Y = BDC;
X = ABCB and Y = BDC.
x:ABCB y:BDC
X := ABCB⏎Y := BDC
x <- "ABCB"⏎y <- "BDC"
X ＝ ABCB⏎Y ＝ BDC
s₁ = ABCB⏎s₂ = BDC
s_1 = ABCB⏎s_2 = BDC
S[0] = "ABCB"⏎S[1] = "BDC"
X[1..4] = ABCB⏎Y[1..3] = BDC
X' = ABCB⏎Y' = BDC
s=ABCB⏎s=BDC
String 1: ABCB⏎⏎String 2: BDC
String A: ABCB String B: BDC
Sequence #1: ABCB⏎Sequence #2: BDC
First string: ABCB, second string: BDC
1st string = ABCB⏎2nd string = BDC
Enter the first string: ABCB⏎Enter the second string: BDC
string a = "ABCB";⏎string b = "BDC";
string = ABCB;⏎pattern = BDC;
String a = "ABCB", b = "BDC";
char X[] = "ABCB";⏎char Y[] = "BDC";
const char *x = "ABCB"; // first⏎const char *y = "BDC"; // second
std::string a = "ABCB";⏎std::string b = "BDC";
let a: &str = "ABCB";⏎let b: &str = "BDC";
a: str = 'ABCB'  # rows⏎b: str = 'BDC'  # columns
$a = 'ABCB';⏎$b = 'BDC';
const a = `ABCB`⏎const b = `BDC`
X, Y = "ABCB", "BDC"
X = “ABCB”⏎Y = „BDC“
X = "ABCB"⏎Y = BDC
X:⏎ABCB⏎Y:⏎BDC
Strings:⏎ABCB⏎BDC
Input:⏎X = ABCB⏎Y = BDC
Input: ABCB BDC
Input: text1 = "ABCB", text2 = "BDC"⏎Output: 2⏎Explanation: It is "BC", of length 2.
Example 1:⏎Input: s1 = "ABCB", s2 = "BDC"⏎Output: 2
X = ABCB⏎Y = BDC⏎LCS = BC
Find the LCS of ABCB and BDC.
Let X = ABCB and Y = BDC
Строка 1: ABCB⏎Строка 2: BDC
序列一：ABCB，序列二：BDC
1. ABCB⏎2. BDC
1.ABCB⏎2.BDC
1) ABCB⏎2) BDC
1:ABCB⏎2:BDC
(a) ABCB⏎(b) BDC
i. ABCB⏎ii. BDC
[1] "ABCB"⏎[2] "BDC"
- ABCB⏎- BDC
• X = ABCB⏎• Y = BDC
0⇥ABCB⏎1⇥BDC
#1 ABCB⏎#2 BDC
str1 -> ABCB⏎str2 -> BDC
strings:⏎  - ABCB⏎  - BDC
s1 ABCB⏎s2 BDC
String 1 ABCB⏎String 2 BDC
String 1⏎ABCB⏎String 2⏎BDC
"""
BRACKETS = r"""
X = ⟨A, B, C, B⟩⏎Y = ⟨B, D, C⟩
X = <A,B,C,B> and Y = <B,D,C>
X = (A B C B), Y = (B D C)
X={A,B,C,B};Y={B,D,C};
X = A, B, C, B⏎Y = B, D, C
X = A, B, C, B, Y = B, D, C
X = A B C B Y = B D C
seq1 = A,B,C,B⏎seq2 = B,D,C
A;B;C;B⏎B;D;C
A, B, C, B,⏎B, D, C,
A,B,C,B⏎B,D,C,
A | B | C | B⏎B | D | C
A⇥B⇥C⇥B⏎B⇥D⇥C
A-B-C-B⏎B-D-C
A -> B -> C -> B⏎B -> D -> C
A→B→C→B⏎B→D→C
A，B，C，B⏎B、D、C
A B C B, B D C
A,B,C,B; B,D,C
A B C B and B D C
A,B,C,B and B,D,C
ABCB vs BDC
ABCB / BDC
[ABCB]⏎[BDC]
<ABCB> <BDC>
(ABCB, BDC)
{ABCB,⏎ BDC}
{X = ABCB, Y = BDC}
['A', 'B', 'C', 'B']⏎['B', 'D', 'C']
"A","B","C","B"⏎"B","D","C"
[['A','B','C','B'],⏎ ['B','D','C']]
strings = [⏎    "ABCB",  # one⏎    "BDC",⏎]
char[] a = {'A','B','C','B'};⏎char[] b = new char[]{'B','D','C'};
a = list("ABCB")⏎b = list("BDC")
lcs("ABCB", "BDC")
print(longest_common_subsequence(a='ABCB', b='BDC'))
List<String> s = Arrays.asList("ABCB", "BDC");
vector<string> v = {"ABCB", "BDC"};
5'-ABCB-3'⏎5′-BDC-3′
"""
ROWS = """
seq1,ABCB⏎seq2,BDC
"seq1","ABCB"⏎"seq2","BDC"
seq_1;ABCB⏎seq_2;BDC
Sequence 1⇥ABCB⏎Sequence 2⇥BDC
string1⇥ABCB⏎string2⇥BDC
str1:⇥ABCB⏎str2:⇥BDC
id⇥seq⏎seq1⇥ABCB⏎seq2⇥BDC
name,sequence⏎sequence A,ABCB⏎sequence B,BDC
"""
COUNTS = """
2⏎ABCB⏎BDC
4 3⏎ABCB⏎BDC
4,3⏎ABCB⏎BDC
4⏎3⏎ABCB⏎BDC
2 4 3⏎ABCB⏎BDC
2⏎4 3⏎ABCB⏎BDC
1⏎4 3⏎ABCB⏎BDC
1⏎ABCB⏎BDC
2⏎4⏎ABCB⏎3⏎BDC
2 26⏎4⏎ABCB⏎3⏎BDC
4 3⏎A B C B⏎B D C
2 4⏎A,B,C,B⏎B,D,C
4 A B C B⏎3 B D C
2 4⏎4 A B C B⏎3 B D C
4 3 ABCB BDC
n = 4, m = 3⏎X = ABCB⏎Y = BDC
2⏎X=ABCB⏎Y=BDC
2 4 0 0⏎4 ABCB⏎3 BDC
"""


@pytest.mark.parametrize("text", cases(LABELS) + cases(BRACKETS) + cases(ROWS) + cases(COUNTS))
def test_what_surrounds_the_strings_is_dropped_and_noted(text):
    instance = parse(text)
    assert instance.strings == ("ABCB", "BDC")
    assert instance.warnings


@pytest.mark.parametrize(
    "text",
    cases("""
10 22 -9⏎22 10
10,22,-9⏎22,10
10⇥22⇥-9⏎22⇥10
10 22 -9, 22 10
a = [10, 22, -9]⏎b = [22, 10]
int a[] = {10, 22, -9};⏎int b[] = {22, 10};
nums1 = [10,22,-9], nums2 = [22,10]
np.array([10, 22, -9])⏎np.array([22, 10])
[[10 22 -9]⏎ [22 10]]
[10 22 -9; 22 10]
3 2⏎10 22 -9⏎22 10
3⏎10 22 -9⏎2⏎22 10
2 100⏎3 10 22 -9⏎2 22 10
seq1 10 22 -9⏎seq2 22 10
id,sequence⏎a,10 22 -9⏎b,22 10
"""),
)
def test_numbers_are_letters(text):
    assert parse(text).stored == [["10", "22", "-9"], ["22", "10"]]


@pytest.mark.parametrize(
    "text",
    cases("""
to be or⏎be to
to, be, or⏎be, to
X: to be or⏎Y: be to
a = "to be or"⏎b = "be to"
to be or; be to
["to be or", "be to"]
[to, be, or]⏎[be, to]
>a⏎to be⏎or⏎>b⏎be to
id,text⏎1,to be or⏎2,be to
2 3⏎3 to be or⏎2 be to
"""),
)
def test_words_are_letters_on_request(text):
    assert parse(text, letters="tokens").stored == [["to", "be", "or"], ["be", "to"]]


def test_options_settle_what_a_letter_is():
    assert parse("10 22\n22 9", letters="chars").strings == ("10 22", "22 9")
    assert parse("X=a b\nY=b a", letters="chars").strings == ("a b", "b a")
    assert parse("X= 1,\n2", format="lines", letters="tokens").stored == [["X=", "1,"], ["2"]]
    assert parse("To be\nto Be", letters="tokens", ignore_case=True).stored == [["TO", "BE"]] * 2
    assert parse("['New York', 'Rome']\n['Rome']").stored == [["New York", "Rome"], ["Rome"]]
    assert parse("X=AB\nY=BA").ids == ("X", "Y")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (text, doubt)
        for doubt, texts in {
            "alignment": """
CLUSTALW⏎⏎a ACGTAC⏎b ACGTTC⏎  **** *
# by hand⏎CLUSTAL O(1.2.4) multiple sequence alignment⏎⏎a ACGT⏎b ACGT
T-COFFEE, Version 11⏎⏎seq1  AC-GT⏎seq2  ACGGT
PROBCONS version 1.12 multiple sequence alignment⏎⏎seq1 MKVL⏎seq2 MKVI
seq1 ACGT⏎seq2 ACGA⏎⏎seq1 GGT⏎seq2 GGA
Query  1  ACGTAC  6⏎          |||| |⏎Sbjct  1  ACGTTC  6
PileUp⏎⏎ MSF: 6  Type: N⏎Name: a⏎//⏎a ACGTAC
2 6 I⏎alpha ACG TAC⏎beta ACG TTC
2 6⏎alpha_betaACGTAC⏎gamma_zetaACGTTC
My data⏎# STOCKHOLM 1.0⏎a ACGT
""",
            "FASTQ": """
run 7⏎@r1⏎ACGT⏎+⏎IIII⏎@r2⏎ACGT⏎+⏎IIII
@r1⏎acgt⏎ac⏎+r1⏎>III⏎II⏎@r2⏎ACGT⏎+⏎>III
""",
            "GenBank": """
LOCUS X 4 bp⏎ORIGIN⏎1 acgt
DEFINITION  A gene.⏎ORIGIN⏎        1 acgtac⏎//
1 acgtacgtac acgtacgtac⏎21 acgtac
""",
        }.items()
        for text in cases(texts)
    ],
)
def test_a_foreign_format_is_refused_and_can_be_taken_literally(text, doubt):
    with pytest.raises(InputError, match=f"({doubt}).*--format lines"):
        parse(text)
    literal = tuple(line.strip() for line in text.splitlines() if line.strip())
    assert len(literal) == 1 or parse(text, format="lines").strings == literal


@pytest.mark.parametrize(
    "text",
    cases(r"""
the quick brown fox⏎the lazy dog
Hello, world!⏎Hello, there!
Hello, world⏎Hello, there
HELLO WORLD⏎YELLOW WORD
I am a cat.⏎I am not a dog.
a cat⏎a dog
Yes, I came, I saw.⏎No, I left, I slept.
He said "hi".⏎She said "ho".
Error: file not found⏎Warning: file not saved
don't⏎won't
'tis⏎'twas
¿Qué?⏎¿Cómo?
Mr. Smith⏎Dr. Smyth
well-known⏎well-kept
rock and roll⏎rock or roll
ORIGIN⏎ORANGE
the alignment is good⏎the alignment is bad
cat⏎dog⏎cow⏎fog
(()())⏎(())()
(a+b)*c⏎(a-b)*c
(a+b)⏎(a-b)
a+b+c⏎a+c+b
f(x)⏎g(x)
x==y⏎x!=y
1+1=2⏎1+2=3
<b>hi</b>⏎<i>hi</i>
<img src=x onerror=alert(1)>⏎<img src=y onerror=alert(2)>
http://a.org/x⏎http://b.org/y
C:\a\b⏎D:\a\c
/usr/bin⏎/usr/lib
ann@a.org⏎bob@b.org
file1.txt⏎file2.txt
a1⏎a2
string1⏎string2
a1b2⏎a2b1
1.2.3⏎1.2.4
192.168.0.1⏎192.168.1.1
1.5⏎2.5
3.14159⏎2.71828
12:30⏎12:45
2024-01-05⏎2024-02-07
-5⏎-15
$100⏎$120
#abc⏎#abd
.-.-⏎-..-
123⏎abc
cat⏎dog⏎2004
12345⏎54321⏎135
1⏎10⏎101
你好，世界⏎你好，朋友
"""),
)
def test_plain_strings_with_punctuation_are_read_as_they_stand(text):
    assert parse(text).strings == tuple(text.split("\n"))


def test_one_string_with_separators_is_not_many_strings():
    for text in ("A,B,C,B", "X = <A,B,C>", "[1, 2, 3]"):
        with pytest.raises(InputError, match="one string"):
            parse(text)
    assert parse("X = A, Y = B, Z = A").strings == ("A", "B", "A")


def test_a_sentence_around_the_strings_is_not_more_strings():
    assert parse('What is the LCS of "abc" and "acb"?').strings == ("abc", "acb")
    assert "part of a sentence" in parse("LCS(ABC, ACB) = 2").doubts[0]
    assert '"seq1" seems to be a name' in parse("seq1\tACGTAC").doubts[0]


def test_rows_of_numbers_are_not_taken_for_counts():
    for text in ("1 2 3\n2 3 4\n3 4 5", "2 3 3\n1 2 3\n3 4 5", "1,2,3\n3,2,1", "1 2\n1 3"):
        assert parse(text).strings == tuple(text.replace(" ", "").replace(",", "").split())


def test_several_files_make_one_instance():
    files = [("a.fa", b">human x\nAC\nGT\n"), ("b.txt", b"X = cgt"), ("c.txt", "G A T")]
    instance = parse_all(files, ignore_case=True)
    assert instance.strings == ("ACGT", "CGT", "GAT")
    assert (instance.ids, instance.name) == (("human", "X", "c.txt"), "a.fa, b.txt, c.txt")
    assert parse_all([("a", "10 22"), ("b", "22")]).stored == [["10", "22"], ["22"]]
    assert parse_all([("a", "1 2"), ("b", "2 10")]).stored == [["1", "2"], ["2", "10"]]
    assert "several strings" in parse_all([("a", "AB\nBA"), ("b", "AA")]).warnings[0]
    with pytest.raises(InputError, match=r'"b": The input is empty'):
        parse_all([("a", "AB"), ("b", "")])


def test_strings_given_apart_stay_apart():
    assert from_strings(["# a", ">b", "2"]).strings == ("# a", ">b", "2")
    assert from_strings(["10 22", "22"]).stored == [["10", "22"], ["22"]]
    assert "label" in from_strings(["X=AB", "Y=BA"]).warnings[0]
