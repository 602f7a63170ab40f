namespace ActorSsd.Experiments.Hocon;

/// <summary>
/// Merges documents and resolves their substitutions. A substitution sees the final value of its path, except that a
/// definition which is being resolved hides itself and all later definitions of its field. That one rule gives the
/// specification's self-references, and turns a cycle into a missing value.
/// </summary>
internal sealed class HoconResolver
{
    private readonly Dictionary<Syntax, LazyValue?> _resolved = [];
    private readonly HashSet<Syntax> _resolving = [];
    private readonly HashSet<LazyValue> _ancestors = [];
    private readonly ValueJoiner _joiner = new();
    private readonly Func<string, HoconScalar?> _environment;
    private readonly LazyObject _root;

    private HoconResolver(IReadOnlyList<HoconDocument> layers, Func<string, HoconScalar?> environment)
    {
        _environment = environment;
        _root = new LazyObject(layers.SelectMany(layer => layer.Root.Fields), layers[^1].Root.Origin);
    }

    /// <summary>Later layers override earlier ones. A path that no layer has is looked up in the environment.</summary>
    public static HoconObject Resolve(IReadOnlyList<HoconDocument> layers, Func<string, HoconScalar?> environment)
    {
        var resolver = new HoconResolver(layers, environment);
        return resolver.Complete(resolver._root);
    }

    private HoconObject Complete(LazyObject value) =>
        new([.. value.Fields.Select(field => Complete(field.Key, field.Value)).OfType<HoconField>()], value.Origin);

    private HoconField? Complete(string key, Slot slot)
    {
        if (Evaluate(slot, out _) is not (LazyValue value, Syntax definition))
        {
            return null;
        }

        if (!_ancestors.Add(value))
        {
            return definition is SubstitutionSyntax { IsOptional: true }
                ? null
                : throw definition.Origin.Error($"a substitution makes {value.Kind} contain itself, which is a cycle");
        }

        if (_ancestors.Count > HoconLimits.Nesting + 1)
        {
            throw definition.Origin.Error($"substitutions nest values more than {HoconLimits.Nesting} levels deep");
        }

        HoconValue complete = value switch
        {
            LazyObject fields => Complete(fields),
            LazyList list =>
                new HoconList([.. list.Items.Select(item => Complete(key, item)?.Value).OfType<HoconValue>()], list.Origin),
            _ => ((LazyScalar)value).Value,
        };
        _ancestors.Remove(value);
        return new HoconField(key, complete, definition.Origin);
    }

    private Assignment? Evaluate(Slot slot, out bool lookedBack)
    {
        _joiner.Spend(slot.Definitions.Length, slot.Definitions[^1].Origin);
        int visible = slot.Definitions.TakeWhile(definition => !_resolving.Contains(definition)).Count();
        lookedBack = visible < slot.Definitions.Length;
        return lookedBack ? Merge(slot.Definitions.AsSpan()[..visible]) : slot.Known ??= Merge(slot.Definitions.AsSpan());
    }

    // From the newest definition down, since one that a later value hides is never evaluated.
    private Assignment? Merge(ReadOnlySpan<Syntax> definitions)
    {
        ResolveAppendsInOrder(definitions);
        Assignment? newest = null;
        Stack<LazyObject> objects = [];
        for (int index = definitions.Length - 1; index >= 0; index--)
        {
            if (Evaluate(definitions[index]) is not LazyValue value)
            {
                continue;
            }

            newest ??= new Assignment(value, definitions[index]);
            if (value is not LazyObject fields)
            {
                break;
            }

            objects.Push(fields);
        }

        return newest is not null && objects.Count > 1
            ? newest with { Value = _joiner.Merge(objects, newest.Value.Origin) }
            : newest;
    }

    // Each += needs the one before it, so a long run of them would otherwise count as a long chain.
    private void ResolveAppendsInOrder(ReadOnlySpan<Syntax> definitions)
    {
        int first = definitions.Length;
        while (first > 0 && definitions[first - 1] is ConcatenationSyntax { IsAppend: true } append
            && !_resolved.ContainsKey(append))
        {
            first--;
        }

        foreach (Syntax append in definitions[first..])
        {
            Evaluate(append);
        }
    }

    private LazyValue? Evaluate(Syntax syntax)
    {
        if (_resolved.TryGetValue(syntax, out LazyValue? known))
        {
            return known;
        }

        _resolving.Add(syntax);
        if (_resolving.Count > HoconLimits.SubstitutionChain)
        {
            throw syntax.Origin.Error($"a chain of more than {HoconLimits.SubstitutionChain} substitutions");
        }

        LazyValue? value = Build(syntax);
        _resolving.Remove(syntax);
        return _resolved[syntax] = value;
    }

    private LazyValue? Build(Syntax syntax) => syntax switch
    {
        ScalarSyntax scalar => new LazyScalar(scalar.Value),
        SpaceSyntax space => new LazyScalar(new HoconScalar(space.Text, space.Origin)),
        ListSyntax list => new LazyList([.. list.Items.Select(item => new Slot([item]))], list.Origin),
        ObjectSyntax fields => new LazyObject(fields.Fields, fields.Origin),
        SubstitutionSyntax substitution => Substitute(substitution),
        _ => _joiner.Join((ConcatenationSyntax)syntax, Build),
    };

    private LazyValue? Substitute(SubstitutionSyntax substitution)
    {
        bool cycle = false;
        LazyValue? value = Find(substitution.IncludedAt.Append(substitution.Path), ref cycle)
            ?? Find(substitution.Path, ref cycle);
        if (value is null && _environment(string.Join('.', substitution.Path.Keys)) is HoconScalar variable)
        {
            return new LazyScalar(variable);
        }

        return value is not null || substitution.IsOptional ? value : throw substitution.Origin.Error(cycle
            ? $"{substitution} is part of a cycle, and has no earlier value"
            : $"{substitution} is neither a key nor an environment variable");
    }

    private LazyValue? Find(KeyPath path, ref bool cycle)
    {
        LazyValue? value = _root;
        foreach (string key in path.Keys)
        {
            if (value is not LazyObject parent || !parent.Fields.TryGetValue(key, out Slot? slot))
            {
                return null;
            }

            value = Evaluate(slot, out bool lookedBack)?.Value;
            cycle |= lookedBack;
        }

        return value;
    }
}
