using System.Globalization;

namespace ActorSsd.Experiments.Basics;

/// <summary>The command has no culture. A program that calls the library has one, which must show in no result.</summary>
internal static class InvariantCulture
{
    public static T Run<T>(Func<T> work)
    {
        CultureInfo callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return work();
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }
}
