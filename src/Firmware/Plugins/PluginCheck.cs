using ActorSsd.Firmware.Buffers;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Firmware.Protocols;
using ActorSsd.Firmware.Victims;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Firmware.Plugins;

internal static class PluginCheck
{
    /// <summary>Builds each chosen plug-in once, so that it can refuse its settings before anything runs.</summary>
    public static void Check(DriveLayout drive)
    {
        SimulationSettings settings = drive.Settings;
        SeededRandom random = new(settings.Seed);
        settings.Buffer.Plugin?.Create<IBufferPolicy>(BufferGeometry.Of(drive), random);
        settings.Ftl.Plugin?.Create<IFtl>(drive.Geometry, random);
        settings.Gc.VictimPlugin?.Create<IVictimPolicy>(drive.Geometry, random);
        settings.Gc.CoordinationPlugin?.Create<ICoordinationProtocol>(drive.Geometry, random);
    }
}
