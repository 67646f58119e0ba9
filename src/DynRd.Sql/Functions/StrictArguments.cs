using System.Runtime.CompilerServices;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Sql.Functions;

/// <summary>
/// Reads arguments strictly, where SQLite would take NULL or any text for 0. An error names the argument and never
/// shows data.
/// </summary>
internal static class StrictArguments
{
    /// <summary>A number, which may be infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AsNumber(this Value argument, string name)
    {
        if (argument.Class is not (StorageClass.Real or StorageClass.Integer))
            throw WrongClass(argument, name, "a number");
        return argument.Real;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AsFinite(this Value argument, string name)
    {
        double number = argument.AsNumber(name);
        if (!double.IsFinite(number))
            throw Infinite(name);
        return number;
    }

    public static string AsText(this Value argument, string name)
    {
        if (argument.Class != StorageClass.Text)
            throw WrongClass(argument, name, "text");
        return argument.Text;
    }

    public static T AsChoice<T>(this Value argument, string name)
        where T : struct, Enum
    {
        if (Names.Find<T>(argument.AsText(name)) is { } choice)
            return choice;
        throw new DynRdException($"{name} must be one of {string.Join(", ", Names.All<T>())}.");
    }

    /// <summary>The bytes of a <c>moments</c> argument, for <see cref="MomentsBlob.Read"/>.</summary>
    public static ReadOnlySpan<byte> AsMomentsBlob(this Value argument)
    {
        if (argument.Class != StorageClass.Blob)
            throw WrongClass(argument, "moments", "a blob from dynrd_moments");
        return argument.Blob;
    }

    private static DynRdException Infinite(string name) =>
        new($"{name} is infinite. Correct the row, or leave it out.");

    private static DynRdException WrongClass(Value argument, string name, string wanted)
    {
        string foundAndRemedy = argument.Class switch
        {
            StorageClass.Null => "NULL. Give it a value, or leave the row out.",
            StorageClass.Text => "text. Check the order of the arguments and the type of the column.",
            StorageClass.Blob => "a blob. Check the order of the arguments.",
            _ => "a number. Check the order of the arguments.",
        };
        return new DynRdException($"{name} must be {wanted}, not {foundAndRemedy}");
    }
}
