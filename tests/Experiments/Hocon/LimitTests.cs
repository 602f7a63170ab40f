using System.Text;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using static ActorSsd.Experiments.Tests.Hocon.Hocons;

namespace ActorSsd.Experiments.Tests.Hocon;

public class LimitTests
{
    private const string Sample = """"
        # A bit of everything
        n = 4, base { size = ${n}KiB, list = [1, "two", { three = 3 }] }
        device = ${base} { timing.read = 50µs, list += ${?HOME} }
        device { name = """a "b" c""", "quoted.key" : "\u00b5\n" }
        n = ${n}0 // again
        copy = ${device.list} [${device.timing}]
        """";

    private static readonly string[] Insertions =
        ["{", "}", "[", "]", "\"", "\"\"\"", "${", "${?", "${n}", "${device}", "${copy}",
            "+=", "=", ",", ".", "\n", "\\", "\\ud800", "include "];

    [Theory]
    [InlineData("a = ", "[")]
    [InlineData("", "a {")]
    [InlineData("a = ", "[{ a = ")]
    public void Deep_nesting_is_refused(string start, string level) =>
        Assert.Contains("more than 64 levels", ErrorOf(start + string.Concat(Enumerable.Repeat(level, 100_000))));

    [Fact]
    public void A_key_with_too_many_dots_is_refused() =>
        Assert.Contains("more than 64 levels", ErrorOf(string.Join('.', Enumerable.Repeat("a", 100_000)) + " = 1"));

    [Theory]
    [InlineData("x", "${NEXT}", 5_000, "a chain of more than 200")]
    [InlineData("x", "${NEXT}${NEXT}", 60, "characters")]
    [InlineData("[x]", "${NEXT} ${NEXT}", 60, "values")]
    [InlineData("x", "[${NEXT}, ${NEXT}]", 60, "values")]
    [InlineData("x", "{ a = ${NEXT} }", 5_000, "more than 64 levels")]
    public void Substitutions_that_blow_up_are_refused(string last, string step, int steps, string expected)
    {
        IEnumerable<string> lines =
            Enumerable.Range(0, steps).Select(index => $"v{index} = {step.Replace("NEXT", $"v{index + 1}")}\n");

        Assert.Contains(expected, ErrorOf($"{string.Concat(lines)}v{steps} = {last}"));
    }

    [Fact]
    public void Long_runs_of_appends_and_self_merges_are_ordinary_use()
    {
        int[] numbers = [.. Enumerable.Range(0, 500)];

        Assert.Equal($"{{a:[{string.Join(',', numbers)}]}}", Read(string.Concat(numbers.Select(number => $"a += {number}\n"))));
        Assert.Equal("{a:{x:49}}", Read(string.Concat(numbers.Take(50).Select(number => $"a = ${{?a}} {{ x = {number} }}\n"))));
    }

    [Fact]
    public void A_mutated_file_is_read_or_refused_with_a_line()
    {
        const int Files = 5_000;
        var random = new SeededRandom(1);
        var origin = new Origin("t.conf", "/no-such-folder", 1);
        int refused = 0;
        for (int file = 0; file < Files; file++)
        {
            try
            {
                Resolve(HoconReader.ReadText(TextDecoder.Decode(Mutated(random), origin), origin));
            }
            catch (BadInputException error)
            {
                Assert.Matches(@"^t\.conf:\d+: \S", error.Message);
                refused++;
            }
        }

        // Hundreds of each outcome, or the mutations would say little about the resolver.
        Assert.InRange(refused, 200, Files - 200);
    }

    private static byte[] Mutated(SeededRandom random)
    {
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(Sample)];
        for (long edits = 1 + random.NextBelow(3); edits > 0; edits--)
        {
            int at = (int)random.NextBelow(bytes.Count);
            int length = (int)random.NextBelow(Math.Min(40, bytes.Count - at));
            byte[] inserted = random.NextBelow(4) switch
            {
                0 => [(byte)random.NextBits()],
                1 => [.. bytes.Skip((int)random.NextBelow(bytes.Count)).Take(length)],
                2 => Encoding.UTF8.GetBytes(Insertions[random.NextBelow(Insertions.Length)]),
                _ => [],
            };
            bytes.RemoveRange(at, inserted.Length == 0 ? length : 0);
            bytes.InsertRange(at, inserted);
        }

        return [.. bytes];
    }
}
