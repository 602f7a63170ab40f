using ActorSsd.Protocol;
using ActorSsd.Protocol.Requests;
using ActorSsd.Workloads.Settings;

namespace ActorSsd.Workloads.Generators;

/// <summary>
/// The stand-in for Chang and Wen's Desktop trace. Fitted: writes average 23 KiB (Table II), and of eight channels with 4 KiB
/// pages one gets 21% more pages than the others (section 4.4.1). Assumed: the mix of sizes, that 80% of the writes go to 20%
/// of the volume, and that the extra pages are single-page writes at the start of a stripe.
/// </summary>
internal sealed class DesktopPattern(GeneratorSettings settings, long rangeBytes, SeededRandom random) : IRequestPattern
{
    private const long PageBytes = 4 * ByteSize.KiB;
    private const int Channels = 8;
    private const decimal MeanPages = 23m / 4;
    private const decimal Imbalance = 0.21m;

    // This share x of the requests adds to one channel, beside (MeanPages - x) / Channels pages for each; solved for x.
    private const decimal StripeStartShare = Imbalance * MeanPages / (Channels + Imbalance);

    private static readonly WeightedChoice<(int Pages, bool AtStripeStart)> Shapes = new([
        ((1, true), StripeStartShare),
        ((1, false), 0.51m - StripeStartShare),
        ((2, false), 0.12m),
        ((4, false), 0.09m),
        ((8, false), 0.08m),
        ((16, false), 0.15m),
        ((32, false), 0.05m)]);

    private readonly IAddressPicker _addresses = AddressesIn(new SlotSpace(rangeBytes, PageBytes), settings, random);

    public HostRequest Next()
    {
        (int pages, bool atStripeStart) = Shapes.Next(random);
        long offset = _addresses.Next(pages * PageBytes);
        offset -= atStripeStart ? offset % (Channels * PageBytes) : 0;
        return new HostRequest(RequestKind.Write, offset, pages * PageBytes);
    }

    private static IAddressPicker AddressesIn(SlotSpace space, GeneratorSettings settings, SeededRandom random) =>
        LocalPicker.Over(ZonedPicker.HotCold(space, 0.2m, 0.8m, random), space, settings, random);
}
