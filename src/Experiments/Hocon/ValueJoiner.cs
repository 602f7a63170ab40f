namespace ActorSsd.Experiments.Hocon;

/// <summary>Concatenates text and lists and merges objects, and stops a resolution that grows without bound.</summary>
internal sealed class ValueJoiner
{
    private long _steps;
    private long _characters;

    public void Spend(long steps, Origin origin)
    {
        _steps += steps;
        if (_steps > HoconLimits.Steps)
        {
            throw origin.Error($"substitutions expand to more than {HoconLimits.Steps} values");
        }
    }

    /// <summary>Null when every part is an undefined optional substitution.</summary>
    public LazyValue? Join(ConcatenationSyntax concatenation, Func<Syntax, LazyValue?> evaluate)
    {
        List<LazyValue> withSpaces = [];
        List<LazyValue> parts = [];
        foreach (Syntax part in concatenation.Parts)
        {
            if (evaluate(part) is LazyValue value)
            {
                withSpaces.Add(value);
                parts.AddRange(part is SpaceSyntax ? [] : [value]);
            }
        }

        Origin origin = concatenation.Origin;
        if (parts.Find(part => part.GetType() != parts[0].GetType()) is LazyValue other)
        {
            throw origin.Error(concatenation.IsAppend
                ? $"+= adds to a list, but the earlier value is {parts[0].Kind}"
                : $"cannot join {parts[0].Kind} and {other.Kind}; is a comma or a new line missing?");
        }

        return parts.FirstOrDefault() switch
        {
            LazyObject => Merge([.. parts.Cast<LazyObject>()], origin),
            LazyList => JoinLists([.. parts.Cast<LazyList>()], origin),
            _ when withSpaces.Count <= 1 => withSpaces.FirstOrDefault(),
            _ => JoinText([.. withSpaces.Cast<LazyScalar>().Select(part => part.Value)], origin),
        };
    }

    /// <summary>Later objects override earlier ones.</summary>
    public LazyObject Merge(IReadOnlyCollection<LazyObject> objects, Origin origin)
    {
        foreach (LazyObject merged in objects)
        {
            Spend(merged.Definitions.Count(), origin);
        }

        return new LazyObject(objects.SelectMany(merged => merged.Definitions), origin);
    }

    private LazyList JoinLists(LazyList[] lists, Origin origin)
    {
        Spend(lists.Sum(list => (long)list.Items.Length), origin);
        return new LazyList([.. lists.SelectMany(list => list.Items)], origin);
    }

    private LazyScalar JoinText(HoconScalar[] parts, Origin origin)
    {
        _characters += parts.Sum(part => (long)part.Text.Length);
        if (_characters > HoconLimits.Characters)
        {
            throw origin.Error($"substitutions expand to more than {HoconLimits.Characters} characters");
        }

        // A path is relative to the place where its beginning was written.
        string folder = parts.FirstOrDefault(part => part.Text != "")?.Origin.Folder ?? origin.Folder;
        return new LazyScalar(new HoconScalar(string.Concat(parts.Select(part => part.Text)), origin with { Folder = folder }));
    }
}
