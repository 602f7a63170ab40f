using ActorSsd.Experiments.Hocon;
using ActorSsd.Protocol.Errors;
using static ActorSsd.Experiments.Tests.Hocon.Hocons;

namespace ActorSsd.Experiments.Tests.Hocon;

public class SyntaxTests
{
    [Theory]
    [InlineData("", "{}")]
    [InlineData("""{"a": [1, -2.5e+3, true, null], "b": {"c": "null"}}""", "{a:[1,-2.5e+3,true,NULL],b:{c:null}}")]
    [InlineData("a = 1 # one\n// two\nb : x//y\nc = \"#//\"", "{a:1,b:x,c:#//}")]
    [InlineData(
        "a = 50us, b = 4KB, c = 1.5GiB, d = 25ns, e = 400MB/s, f = 10%", "{a:50us,b:4KB,c:1.5GiB,d:25ns,e:400MB/s,f:10%}")]
    [InlineData("a = [1,2,]\nb = [1\n2\n,3]\nc = [1 2  3]\nd = [],", "{a:[1,2],b:[1,2,3],c:[1 2  3],d:[]}")]
    [InlineData("a\n{ b\n=\n1 }", "{a:{b:1}}")]
    [InlineData("\uFEFFa\u00A0=\u2007x\u00A0y\t", "{a:x\u00A0y}")]
    [InlineData("a.b.c = 1, a.\"b.c\" = 2, x y = 3, 3.14 = 4, e.\"\".f = 5", "{a:{b:{c:1},b.c:2},x y:3,3:{14:4},e:{:{f:5}}}")]
    [InlineData("a { x = 1, y { p = 1 } }, a { y { q = 2 }, x = 3 }", "{a:{x:3,y:{p:1,q:2}}}")]
    [InlineData("a { x = 1 }, a = null, a { y = 2 }", "{a:{y:2}}")]
    [InlineData("a = { x = 1 } { y = 2 }, b = [1] [2], c = [[1] [2]\n[3]]", "{a:{x:1,y:2},b:[1,2],c:[[1,2],[3]]}")]
    [InlineData("a = null  \"b\"true", "{a:null  btrue}")]
    [InlineData("""a = "\u00b5\t\"\\\/" """, "{a:µ\t\"\\/}")]
    [InlineData("a = \"\"\"x\\n\n\"y\"\"\"\", b = \"\"", "{a:x\\n\n\"y\",b:}")]
    [InlineData("\"include\" = 1, a include = include, includes = 2", "{include:1,a include:include,includes:2}")]
    public void Reads(string text, string expected) => Assert.Equal(expected, Read(text));

    [Theory]
    [InlineData("a = 1\nb {\nc = 2\n", "t.conf:2: the '{' is never closed")]
    [InlineData("a = 1\nb = [\n2\n", "t.conf:2: the '[' is never closed")]
    [InlineData("\na = \"x\nb = \"y\"", "t.conf:2: the quote is never closed")]
    [InlineData("\na = \"\"\"x\n\n", "t.conf:2: the triple quote is never closed")]
    [InlineData("a = 1\n}\nb = 2", "t.conf:2: '}' closes nothing")]
    [InlineData("{ a = 1 }\nb = 2", "t.conf:2: expected nothing more, found \"b\"")]
    [InlineData("a = [1,2 }", "t.conf:1: expected ']' to close the '[' at t.conf:1, found '}'")]
    [InlineData("a = [1,,2]", "t.conf:1: expected a value, found ','")]
    [InlineData("a = [,1]", "t.conf:1: expected a value, found ','")]
    [InlineData("a = 1,,", "t.conf:1: expected a key, found ','")]
    [InlineData("[1]", "t.conf:1: expected a key, found '['")]
    [InlineData("a = 1 b = 2", "t.conf:1: unexpected '='")]
    [InlineData("a = C:\\x", "t.conf:1: unexpected ':'")]
    [InlineData("a = \"C:\\x\"", "t.conf:1: a backslash")]
    [InlineData("a = \"\\u12\"", "t.conf:1: a backslash")]
    [InlineData("a = \"\t\"", "t.conf:1: write the control character")]
    [InlineData("a 1\nb = 2", "t.conf:1: expected '=' or '{' after \"a 1\"")]
    [InlineData("a =\nb = 2", "t.conf:1: a has no value")]
    [InlineData("a =\n\nb { }", "t.conf:1: a has no value")]
    [InlineData("a =", "t.conf:1: a has no value")]
    [InlineData("a..b = 1", "t.conf:1: a key starts or ends with a dot")]
    [InlineData("a. = 1", "t.conf:1: a key starts or ends with a dot")]
    [InlineData("a = ${b", "t.conf:1: expected '}' to close the '${'")]
    [InlineData("a = ${}", "t.conf:1: expected a key")]
    [InlineData("a = \"\"\"\n\n\"\"\"\nb = x { }", "t.conf:4: cannot join the text \"x\" and an object")]
    [InlineData("a = [1] { }", "t.conf:1: cannot join a list and an object")]
    [InlineData("a = [{ b += 1 }]", "t.conf:1: += cannot be used inside a list")]
    public void Refuses(string text, string expected) => Assert.StartsWith(expected, ErrorOf(text));

    [Theory]
    [InlineData("a.b=10%", "{n:4,a:{b:10%}}")]
    [InlineData(" a = 50µs ", "{n:4,a:50µs}")]
    [InlineData(@"a=C:\my traces//a#1,b=$x@{2}.csv", @"{n:4,a:C:\my traces//a#1,b=$x@{2}.csv}")]
    [InlineData("a=${HOME}/x:${n}#", "{n:4,a:/home/me/x:4#}")]
    [InlineData("a=[1, ${n}]", "{n:4,a:[1,4]}")]
    [InlineData("a={ b = 1 }", "{n:4,a:{b:1}}")]
    [InlineData("a=\"${n}\"", "{n:4,a:${n}}")]
    [InlineData("a=null", "{n:4,a:NULL}")]
    [InlineData("a+=x:y", "{n:4,a:[x:y]}")]
    [InlineData("n=${n}KiB", "{n:4KiB}")]
    public void An_override_is_literal_text_unless_it_opens_as_hocon(string assignment, string expected) =>
        Assert.Equal(expected, Show(Resolve(Parse("n = 4"), HoconReader.ReadOverride(assignment, new Origin("--set", "/")))));

    [Theory]
    [InlineData("a", "--set: expected KEY=VALUE")]
    [InlineData("a=", "--set: a has no value")]
    [InlineData("=1", "--set: expected a key")]
    [InlineData("a=[1], b=2", "--set: expected nothing more")]
    public void Refuses_an_override(string assignment, string expected) => Assert.StartsWith(
        expected, Assert.Throws<BadInputException>(() => HoconReader.ReadOverride(assignment, new Origin("--set", "/"))).Message);

    [Theory]
    [InlineData("null")]
    [InlineData("")]
    [InlineData("a//b # \"c\" ${d} \\ \n\u001b é 😀")]
    public void Written_text_reads_back(string text) =>
        Assert.Equal($"{{{text}:{text}}}", Read($"{HoconText.Key(text)} = {HoconText.Value(text)}"));
}
