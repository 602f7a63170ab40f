using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace ActorSsd.Host.Tests.Output;

public class ResultTests : CommandTest
{
    [Theory]
    [InlineData("", "format_version version config host latency flash buffer channel_time channels workload")]
    [InlineData("host", "requests reads writes trims read_bytes write_bytes elapsed_seconds iops bytes_per_second")]
    [InlineData("latency", "all read write")]
    [InlineData("latency.all", "mean_us p50_us p99_us p999_us max_us")]
    [InlineData("flash", "reads programs erases gc_copies write_amplification")]
    [InlineData("buffer", "hits misses hit_ratio")]
    [InlineData("channel_time", "host gc idle")]
    [InlineData("channels.0", "host gc idle reads programs erases")]
    public void The_names_that_scripts_depend_on_are_there(string path, string names)
    {
        JsonNode block = path.Split('.', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(ResultOf("web.csv"), (parent, key) => parent is JsonArray list ? list[0] : parent[key]);

        Assert.Subset(block.AsObject().Select(field => field.Key).ToHashSet(), names.Split(' ').ToHashSet());
    }

    [Fact]
    public void The_manual_explains_every_field()
    {
        static IEnumerable<string> Names(JsonNode node) => node switch
        {
            JsonObject block => block.Where(field => field.Key != "config").SelectMany(
                field => Names(field.Value).Append(field.Key)),
            JsonArray list => list.SelectMany(Names),
            _ => [],
        };

        Folder.Write("job.fio", "[job]\nrw=randwrite\nsize=64k\n");
        string manual = File.ReadAllText(Checkout.PathOf("docs/results.md"));

        Assert.All(
            Names(ResultOf("web.csv", "verify=on")).Union(Names(ResultOf("job.fio"))),
            name => Assert.Matches($"[`.]{name}[`.]", manual));
    }

    [Fact]
    public void Lone_reads_take_the_read_time_and_undefined_figures_are_null()
    {
        JsonNode result = ResultOf("tiny.conf", "workload.read-share=100%; host.queue-depth=1; device.timing.read=0.25ms");

        Assert.Equal((1, 250.0), ((int)result["format_version"], (double)result["latency"]["read"]["p999_us"]));
        Assert.Equal(4000, (double)result["host"]["iops"], precision: 6);
        Assert.Null(result["latency"]["write"]["mean_us"]);
        Assert.Null(result["flash"]["write_amplification"]);
    }

    [Fact]
    public void Config_has_auto_resolved_and_runs_again_as_an_experiment()
    {
        JsonNode result = ResultOf("tiny.conf");
        JsonNode config = result["config"];
        Folder.Write("again.json", config.ToJsonString());

        Assert.Equal(("4MiB", "parallel"), ((string)config["workload"]["total"], (string)config["buffer"]["flush"]));
        Assert.Equal(result.ToJsonString(), ResultOf("again.json").ToJsonString());
    }

    [Fact]
    public void A_trace_is_recorded_by_name_and_hash_and_sizes_the_drive()
    {
        Folder.Write("other/place/web.csv", MsrTrace);
        string line = Run("run", "web.csv", "--json").Printed;
        JsonNode config = JsonNode.Parse(line)["config"];
        string hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Folder["web.csv"])));

        Assert.Equal(line, Run("run", Folder["other/place/web.csv"], "--json").Printed);
        Assert.Equal($$"""{"file":"web.csv","sha256":"{{hash}}"}""", config["workload"]["trace"].ToJsonString());

        // Two spare blocks at 10% take 20 blocks of 512 KiB on each of 8 channels.
        Assert.Equal(("80MiB", "msr"), ((string)config["device"]["capacity"], (string)config["workload"]["format"]));
    }

    [Theory]
    [InlineData("run --json")]
    [InlineData("run")]
    [InlineData("check")]
    public void Output_is_the_same_under_a_culture_with_other_number_signs(string command)
    {
        string[] arguments =
            [.. command.Split(' '), "tiny.conf", .. Set("seed=-1; device.over-provisioning=25.5%; workload.rate=99.5")];
        string invariant = Run(arguments).Printed;
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat =
                new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "\u2212" },
        };
        string other = Run(arguments).Output;
        CultureInfo.CurrentCulture = before;

        Assert.Equal(invariant, other);
    }
}
