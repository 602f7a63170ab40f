using ActorSsd.Experiments.Settings;
using ActorSsd.Protocol;

namespace ActorSsd.Host.Import;

/// <summary>The chips and buses of an ssdconfig.xml. The fallbacks are the defaults in MQSim's source.</summary>
internal sealed class MqsimFlash(XmlBlock device)
{
    // tCS, six command and address cycles, tWB and tRR. MQSim's program command takes 71 ns more.
    private const long CommandNs = 290;
    private const int MostUnits = 1024;

    private readonly XmlBlock _flash = device.Block("Flash_Parameter_Set");

    public int Channels => (int)device.Whole("Flash_Channel_Count", 8, 1, MostUnits);

    public int Chips => (int)device.Whole("Chip_No_Per_Channel", 4, 1, MostUnits);

    public int Dies => (int)_flash.Whole("Die_No_Per_Chip", 2, 1, MostUnits);

    public int Planes => (int)_flash.Whole("Plane_No_Per_Die", 2, 1, MostUnits);

    public long Blocks => _flash.Whole("Block_No_Per_Plane", 2048, 1);

    public long PageBytes => _flash.Whole("Page_Capacity", 8192, ByteSize.Sector);

    public decimal Pages => (decimal)AllPlanes * Blocks * PagesPerBlock;

    private long AllPlanes => (long)Channels * Chips * Dies * Planes;

    private long PagesPerBlock => _flash.Whole("Page_No_Per_Block", 256, 1, 1 << 20);

    /// <summary>Writes the keys of the device block.</summary>
    public void Describe(SettingLines lines)
    {
        device.Choice("Memory_Type", "FLASH", "FLASH");
        device.Choice("Flash_Comm_Protocol", "NVDDR2", "NVDDR2");
        DescribeCapacity(lines);
        lines.Set("channels", Channels);
        lines.Set("dies-per-channel", Chips * Dies);
        lines.Set("planes-per-die", Planes);
        lines.SetSize("page-size", PageBytes);
        lines.Set("pages-per-block", PagesPerBlock);
        if (Dies > 1)
        {
            _flash.Approximated("Die_No_Per_Chip", "MQSim gives a chip one command at a time; here its dies work side by side");
        }

        if (Planes > 1)
        {
            lines.Set("plane-addressing", "independent");
            lines.Set("same-page-offset", true);
        }

        DescribeStripeOrder(lines);
        lines.Set("reads-first", true);
        lines.Set("copyback", device.Switch("Use_Copyback_for_GC", false));
        lines.Set("endurance", _flash.Whole("Block_PE_Cycles_Limit", 10_000, 1, int.MaxValue));
        lines.Block("timing", DescribeTimes);
        RemarkOnSuspension();
        _flash.Unused("Page_Metadat_Capacity");
    }

    // MQSim's spare is a share of all the flash, and ours of the capacity, in whole blocks.
    private void DescribeCapacity(SettingLines lines)
    {
        decimal spare = device.Number(
            "Overprovisioning_Ratio", 0.07m, "a share from 0 to 0.9", share => share is >= 0 and <= 0.9m);
        decimal pages = Math.Max(1, decimal.Floor(Blocks * PagesPerBlock * (1 - spare)));
        decimal blocks = decimal.Ceiling(pages / PagesPerBlock);
        if ((double)pages * AllPlanes * PageBytes > 1024 * ByteSize.TiB)
        {
            throw _flash.Error("Block_No_Per_Plane", "the drive is above the largest of 1024TiB");
        }

        lines.SetSize("capacity", (long)pages * AllPlanes * PageBytes);
        decimal percent = 100 * (Blocks - blocks) / blocks;
        lines.Set("over-provisioning", decimal.Round(percent, 4, MidpointRounding.ToPositiveInfinity), "%");
    }

    // A letter each for the channel, the chip (way), the die and the plane, from the fastest.
    private void DescribeStripeOrder(SettingLines lines)
    {
        const string Key = "Plane_Allocation_Scheme";
        string[] schemes =
        [
            .. from a in "CWDP" from b in "CWDP" from c in "CWDP" from d in "CWDP"
               where new[] { a, b, c, d }.Distinct().Count() == 4
               select $"{a}{b}{c}{d}",
        ];
        string scheme = device.Choice(Key, "CWDP", schemes);
        string merged = Chips == 1 ? scheme.Replace("W", "") : (Dies == 1 ? scheme.Replace("D", "") : scheme).Replace('W', 'D');
        if (merged.Length == 4 && !merged.Contains("DD", StringComparison.Ordinal))
        {
            device.Approximated(Key, "chips and dies are one level here, which takes the place of the first of the two");
        }

        if (Chips * Dies * Planes > 1)
        {
            lines.Set("stripe-order", string.Join('-', merged.Distinct().Select(
                letter => letter switch { 'C' => "channel", 'D' => "die", _ => "plane" })));
        }
    }

    private void DescribeTimes(SettingLines lines)
    {
        string cells = _flash.Choice("Flash_Technology", "MLC", "SLC", "MLC", "TLC");
        string[] all = ["LSB", "CSB", "MSB"], types = cells switch { "SLC" => ["LSB"], "MLC" => ["LSB", "MSB"], _ => all };
        foreach ((string key, string prefix, long fallbackNs) in
            new[] { ("read", "Page_Read_Latency_", 75_000), ("program", "Page_Program_Latency_", 750_000) })
        {
            string[] times = [.. types.Select(type => Quantities.FormatDuration(_flash.Whole(prefix + type, fallbackNs, 1)))];
            bool varies = times.Distinct().Count() > 1;
            lines.Set(key, varies ? $"[{string.Join(", ", times)}]" : times[0]);
            _flash.Unused([.. all.Except(types).Select(type => prefix + type)]);
            if (varies && cells == "TLC")
            {
                _flash.Approximated("Flash_Technology", "a block's pages take the three types in turn, and in MQSim in pairs");
            }
        }

        lines.SetTime("erase", _flash.Whole("Block_Erase_Latency", 3_800_000, 1));
        DescribeBus(lines);
        lines.SetTime("command", CommandNs);
    }

    private void DescribeBus(SettingLines lines)
    {
        const string Key = "Channel_Transfer_Rate";
        long width = device.Whole("Flash_Channel_Width", 1, 1, 64), rate = device.Whole(Key, 300, 1), transferNs = 1000 / rate;
        string bus = transferNs == 0 ? "unlimited" : Quantities.Format(decimal.Round(1000m * width / transferNs, 3)) + "MB/s";
        lines.Set("bus", bus);
        if (transferNs * rate < 990)
        {
            device.Approximated(
                Key, $"MQSim rounds a transfer down to {transferNs} ns, so the bus is {bus}, not {rate * width}MB/s");
        }
    }

    private void RemarkOnSuspension()
    {
        const string Key = "CMD_Suspension_Support";
        _flash.Unused(
            Key,
            "MQSim's schedulers never suspend, so suspension stays off; device.suspension turns it on",
            applies: _flash.Choice(Key, "ERASE", "NONE", "ERASE", "PROGRAM", "PROGRAM_ERASE") != "NONE");
        _flash.Unused("Suspend_Erase_Time", "Suspend_Program_Time");

        // MQSim writes the first of these, and reads the second.
        device.Unused(
            "Preferred_suspend_erase_time_for_read",
            "Prefered_suspend_erase_time_for_read",
            "Preferred_suspend_erase_time_for_write",
            "Preferred_suspend_write_time_for_read");
    }
}
