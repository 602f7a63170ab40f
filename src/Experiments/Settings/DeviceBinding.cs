using ActorSsd.Firmware.Buffers;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Settings;
using static ActorSsd.Experiments.Settings.SettingTypes;

namespace ActorSsd.Experiments.Settings;

/// <summary>The keys of the <c>device</c> block, but for its capacity.</summary>
internal static class DeviceBinding
{
    public static DeviceSettings Bind(SettingsReader read, BufferPolicyEntry policy)
    {
        var device = new DeviceSettings
        {
            OverProvisioning = read.Get("over-provisioning", Share),
            Channels = read.Get("channels", Count),
            DiesPerChannel = read.Get("dies-per-channel", Count),
            PlanesPerDie = read.Get("planes-per-die", Count),
            PageBytes = (int)read.Get("page-size", SizeUpTo(ByteSize.MiB)),
            PagesPerBlock = read.Get("pages-per-block", Count),
            Timing = read.Block("timing", Timing),
            Precondition = read.Get("precondition", Choice<Precondition>()),
            Fill = read.Get("fill", Share),
            Striping = read.Get("striping", Choice<Striping>(), policy.ChoosesLanes ? NameOf(Striping.Dynamic) : null),
            StripeOrder = read.Get("stripe-order", Choice<StripeOrder>()),
            PlaneAddressing = read.Get("plane-addressing", Choice<PlaneAddressing>()),
            SamePageOffset = read.Get("same-page-offset", Switch),
            Copyback = read.Get("copyback", Switch),
            Suspension = read.Get("suspension", Choice<Suspension>()),
        };
        return device with
        {
            ReadsFirst = read.Get("reads-first", Switch, device.Suspension == Suspension.Off ? null : "on"),
            Endurance = read.Get("endurance", Count),
            Power = read.Block("power", Power),
        };
    }

    private static FlashTiming Timing(SettingsReader read) => new()
    {
        Read = read.Get("read", DurationByPageType),
        Program = read.Get("program", DurationByPageType),
        EraseNs = read.Get("erase", Duration),
        Bus = read.Get("bus", Rate),
        CommandNs = read.Get("command", Duration),
        ProgramSuspendNs = read.Get("program-suspend", Duration),
        EraseSuspendNs = read.Get("erase-suspend", Duration),
        ResumeNs = read.Get("resume", Duration),
    };

    private static FlashPower Power(SettingsReader read) => new()
    {
        Read = read.Get("read", Watts),
        Program = read.Get("program", Watts),
        Erase = read.Get("erase", Watts),
        Idle = read.Get("idle", Watts),
        Bus = read.Get("bus", Watts),
    };
}
