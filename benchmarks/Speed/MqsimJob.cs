using System.Xml.Linq;
using ActorSsd.Protocol;

namespace ActorSsd.Benchmarks.Speed;

/// <summary>
/// A job that both simulators can run alike: 8 channels of single-plane dies with blocks of 128 4 KiB pages, of which the host
/// sees 90%. One request comes every 10 ms: a sequential fill, page by page, and then uniform writes or reads.
/// </summary>
internal sealed record MqsimJob(int Dies, int BlocksPerDie, int FilledPages, int Requests, bool Reads, long Seed = 1)
{
    public const string Trace = "job.trace", DeviceFile = "ssd.xml", FlowFile = "flow.xml";

    /// <summary>The common job for ActorSsd. A lane's 921.6 logical blocks round up to 922.</summary>
    public const string CommonExperiment = $$"""
        device { capacity = 3688MiB, over-provisioning = 11.07%, precondition = empty, timing.bus = 333MB/s }
        gc { start-below = 2%, own-write-point = on }
        buffer.size = 0
        workload { format = mqsim, trace = {{Trace}} }
        """;

    private const int SectorsPerPage = 8;

    // MQSim stalls at its first GC if the trace covers 921 blocks of each lane.
    public static MqsimJob CommonWrites { get; } = new(Dies: 1, 1024, 8 * 920 * 128, Requests: 2_000_000, Reads: false);

    public static MqsimJob CommonReads { get; } = CommonWrites with { Requests = 1_000_000, Reads = true };

    // MQSim aborts on most such traces, when an erase ends that it has no record of. It gets through each channel's part of this.
    public static MqsimJob SharedBus { get; } = new(Dies: 4, 256, 32 * 229 * 128, Requests: 600_000, Reads: false, Seed: 7);

    /// <summary>One request.</summary>
    public static MqsimJob StartOf512GiB { get; } = new(Dies: 1, 131_072, FilledPages: 1, Requests: 0, Reads: false);

    /// <summary>Writes the trace and MQSim's two files. What they leave out keeps MQSim's default.</summary>
    public void WriteIn(string folder)
    {
        WriteTrace(Path.Combine(folder, Trace));
        XElement flash = Set(
            "Flash_Parameter_Set",
            "Flash_Technology=SLC CMD_Suspension_Support=NONE Page_Read_Latency_LSB=166000 Page_Program_Latency_LSB=906000 "
            + $"Block_Erase_Latency=1500000 Die_No_Per_Chip=1 Plane_No_Per_Die=1 Block_No_Per_Plane={BlocksPerDie} "
            + "Page_No_Per_Block=128 Page_Capacity=4096");
        XElement device = Set(
            "Device_Parameter_Set",
            "Seed=321 IO_Queue_Depth=65535 Queue_Fetch_Size=512 Transaction_Scheduling_Policy=PRIORITY_OUT_OF_ORDER "
            + "Caching_Mechanism=ADVANCED GC_Hard_Threshold=0.005 Plane_Allocation_Scheme=CWDP "
            + "Enabled_Preconditioning=false Ideal_Mapping_Table=true Overprovisioning_Ratio=0.1 GC_Exec_Threshold=0.02 "
            + "GC_Block_Selection_Policy=GREEDY Preemptible_GC_Enabled=false Flash_Channel_Count=8 Flash_Channel_Width=1 "
            + $"Channel_Transfer_Rate=333 Chip_No_Per_Channel={Dies}");
        XElement flow = Set(
            "IO_Flow_Parameter_Set_Trace_Based",
            "Priority_Class=HIGH Device_Level_Data_Caching_Mode=TURNED_OFF Channel_IDs=0,1,2,3,4,5,6,7 "
            + $"Chip_IDs={string.Join(',', Enumerable.Range(0, Dies))} Die_IDs=0 Plane_IDs=0 Initial_Occupancy_Percentage=0 "
            + $"File_Path={Trace} Percentage_To_Be_Executed=100 Relay_Count=1 Time_Unit=NANOSECOND");
        device.Add(flash);
        new XElement("Execution_Parameter_Set", device).Save(Path.Combine(folder, DeviceFile));
        new XElement("MQSim_IO_Scenarios", new XElement("IO_Scenario", flow)).Save(Path.Combine(folder, FlowFile));
    }

    private static XElement Set(string name, string assignments) =>
        new(
            name,
            assignments.Split(' ').Select(assignment => assignment.Split('=')).Select(pair => new XElement(pair[0], pair[1])));

    private void WriteTrace(string path)
    {
        using var trace = new StreamWriter(path);
        var random = new SeededRandom(Seed);
        for (long index = 0; index < FilledPages + Requests; index++)
        {
            long page = index < FilledPages ? index : random.NextBelow(FilledPages);
            int type = Reads && index >= FilledPages ? 1 : 0;
            trace.Write($"{(index + 1) * 10 * VirtualTime.Millisecond} 0 {page * SectorsPerPage} {SectorsPerPage} {type}\n");
        }
    }
}
