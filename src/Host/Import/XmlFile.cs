using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using ActorSsd.Experiments.Basics;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Host.Import;

/// <summary>Reads one of MQSim's files. No DTD is read, and so no entity can reach another file.</summary>
internal static partial class XmlFile
{
    private const int MostBytes = 4 << 20, MostDepth = 16;

    private static readonly XmlReaderSettings Strict = new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };

    public static XmlBlock Read(string name, string workingDirectory, string rootName, Remarks remarks)
    {
        string path = FilePaths.Resolve(name, workingDirectory);
        var start = new Origin(name, Path.GetDirectoryName(path) ?? path, Line: 1);
        string text = TextDecoder.Decode(BytesOf(name, path), start).TrimStart('\uFEFF');
        var root = new XmlBlock(Parse(text, start), start, remarks);
        return root.Name == rootName
            ? root
            : throw root.Place.Error(
                $"expected <{rootName}>, found <{root.Name}>; the device's file comes first, then the workloads'");
    }

    private static byte[] BytesOf(string name, string path)
    {
        try
        {
            using var file = new BinaryReader(File.OpenRead(path));
            byte[] bytes = file.ReadBytes(MostBytes + 1);
            return bytes.Length <= MostBytes
                ? bytes
                : throw new BadInputException($"{name}: above {MostBytes >> 20} MiB, it is too large for one of MQSim's files");
        }
        catch (Exception failure) when (FilePaths.IsFileFailure(failure))
        {
            throw new BadInputException($"{name}: {FilePaths.Explain(failure, path)}", failure);
        }
    }

    private static XElement Parse(string text, Origin start)
    {
        try
        {
            // Building a tree takes time with the square of its depth.
            using (XmlReader scout = Open(text))
            {
                while (scout.Read())
                {
                    if (scout.Depth > MostDepth)
                    {
                        throw At(((IXmlLineInfo)scout).LineNumber, $"nested more than {MostDepth} levels deep");
                    }
                }
            }

            using XmlReader reader = Open(text);
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException fault)
        {
            // The reader gives no line for a DTD.
            throw fault.LineNumber == 0 && text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) is >= 0 and int at
                ? At(1 + text.AsSpan(0, at).Count('\n'), "a DOCTYPE is not read; remove it")
                : At(Math.Max(1, fault.LineNumber), $"bad XML: {Position().Replace(fault.Message, "")}");
        }

        BadInputException At(int line, string cause) => (start with { Line = line }).Error(cause);
    }

    private static XmlReader Open(string text) => XmlReader.Create(new StringReader(text), Strict);

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex Position();
}
