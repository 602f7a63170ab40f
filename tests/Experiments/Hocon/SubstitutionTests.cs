using ActorSsd.Experiments.Hocon;
using static ActorSsd.Experiments.Tests.Hocon.Hocons;

namespace ActorSsd.Experiments.Tests.Hocon;

public class SubstitutionTests
{
    [Theory]
    [InlineData("a = ${b}, b = 1, b = 2", "{a:2,b:2}")]
    [InlineData("n = 4, a = ${n}KiB, b = ${n} \"${n}\"", "{n:4,a:4KiB,b:4 ${n}}")]
    [InlineData("base { x = 1, y = 2 }, a = ${base} { x = 5 }", "{base:{x:1,y:2},a:{x:5,y:2}}")]
    [InlineData("base { x = 1 }, a { y = 2 }, a = ${base}, a.z = 3", "{base:{x:1},a:{y:2,x:1,z:3}}")]
    [InlineData("a = [1], b = ${a} ${a}", "{a:[1],b:[1,1]}")]
    [InlineData("a = ${HOME}/x", "{a:/home/me/x}")]
    [InlineData("HOME = null, a = ${HOME}", "{HOME:NULL,a:NULL}")]
    [InlineData("HOME = ${HOME}/x", "{HOME:/home/me/x}")]
    [InlineData("a = 1, a = ${?no}, b = ${?no}${?no}, c = [${?no}], d = x${?no}y, e = ${?no} [1]", "{a:1,c:[],d:xy,e:[1]}")]
    [InlineData("a = ${missing}, a = 1", "{a:1}")]
    [InlineData("a = x, a = ${a}y, a = ${a}z", "{a:xyz}")]
    [InlineData("a = ${?a}x, b = ${?b}", "{a:x}")]
    [InlineData("a += 1, a += 2, b { c = [0], c += { d = 1 } }", "{a:[1,2],b:{c:[0,{d:1}]}}")]
    [InlineData("a { b { c = 1 } }, a = ${a.b}, a { b = 2 }", "{a:{b:2,c:1}}")]
    [InlineData("a { x = 1, y = ${a.x} }, a { x = 2 }", "{a:{x:2,y:2}}")]
    [InlineData("a { x = ${b.y}, y = 1 }, b { x = ${a.y}, y = 2 }, a.y = 3", "{a:{x:2,y:3},b:{x:3,y:2}}")]
    [InlineData("a { l += 1 }, a = ${a} { l += 2 }", "{a:{l:[1,2]}}")]
    [InlineData("b { l = [0] }, b = ${a}, a { l += 1 }", "{b:{l:[1]},a:{l:[1]}}")]
    [InlineData("a { b = ${?a} }", "{a:{}}")]
    public void Resolves(string text, string expected) => Assert.Equal(expected, Read(text));

    [Theory]
    [InlineData("\na = ${b.c}", "t.conf:2: ${b.c} is neither a key nor an environment variable")]
    [InlineData("a = ${a}", "t.conf:1: ${a} is part of a cycle")]
    [InlineData("a = ${a}, a { b = 1 }", "t.conf:1: ${a} is part of a cycle")]
    [InlineData("a = ${b}\nb = ${c}\nc = ${a}", "t.conf:3: ${a} is part of a cycle")]
    [InlineData("a {\nb = ${a} }", "t.conf:2: a substitution makes an object contain itself")]
    [InlineData("a = [1], a = [${a}]", "t.conf:1: a substitution makes a list contain itself")]
    [InlineData("a = 1\na += 2", "t.conf:2: += adds to a list, but the earlier value is the text \"1\"")]
    [InlineData("a = [1], b = ${a}\" \"${a}", "t.conf:1: cannot join a list and the text")]
    public void Refuses(string text, string expected) => Assert.StartsWith(expected, ErrorOf(text));

    [Fact]
    public void A_field_knows_where_it_was_set_and_where_its_value_was_written()
    {
        HoconField field = Resolve(Parse("n = 4\na = 1\n\na = ${n}\na = ${?no}")).Find("a");

        Assert.Equal((4, 1), (field.Origin.Line, field.Value.Origin.Line));
    }

    [Fact]
    public void One_parse_resolves_under_many_overrides_at_once()
    {
        HoconDocument file = Parse("n = 0, a = ${n}KiB, l += ${n}");

        string[] shown =
            [.. Enumerable.Range(0, 64).AsParallel().AsOrdered().Select(n => Show(Resolve(file, Parse($"n = {n}"))))];

        Assert.Equal(Enumerable.Range(0, 64).Select(n => $"{{n:{n},a:{n}KiB,l:[{n}]}}"), shown);
    }
}
