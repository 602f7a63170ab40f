using System.Collections.Immutable;

namespace ActorSsd.Experiments.Hocon;

/// <summary>A value of known kind whose children are not yet resolved, so that an object can refer to its own fields.</summary>
internal abstract class LazyValue(Origin origin)
{
    public Origin Origin { get; } = origin;

    /// <summary>The kind, for an error message.</summary>
    public abstract string Kind { get; }
}

internal sealed class LazyScalar(HoconScalar value) : LazyValue(value.Origin)
{
    public HoconScalar Value { get; } = value;

    public override string Kind => $"the text {HoconText.Excerpt(Value.Text)}";
}

internal sealed class LazyList(ImmutableArray<Slot> items, Origin origin) : LazyValue(origin)
{
    public ImmutableArray<Slot> Items { get; } = items;

    public override string Kind => "a list";
}

internal sealed class LazyObject : LazyValue
{
    public LazyObject(IEnumerable<(string Key, Syntax Value)> definitions, Origin origin)
        : base(origin)
    {
        foreach (IGrouping<string, Syntax> field in definitions.GroupBy(pair => pair.Key, pair => pair.Value))
        {
            // `a = ${a} { ... }` brings every earlier definition a second time; only the later copy counts.
            Fields.Add(field.Key, new Slot([.. field.Reverse().Distinct().Reverse()]));
        }
    }

    public OrderedDictionary<string, Slot> Fields { get; } = [];

    public IEnumerable<(string Key, Syntax Value)> Definitions =>
        Fields.SelectMany(pair => pair.Value.Definitions.Select(definition => (pair.Key, definition)));

    public override string Kind => "an object";
}

/// <summary>A field or a list item: all that was assigned to it, oldest first, and its value once that is known.</summary>
internal sealed class Slot(ImmutableArray<Syntax> definitions)
{
    public ImmutableArray<Syntax> Definitions { get; } = definitions;

    public Assignment? Known { get; set; }
}

/// <summary>A slot's value, and the last definition that contributed to it.</summary>
internal sealed record Assignment(LazyValue Value, Syntax Definition);
