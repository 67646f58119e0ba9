using System.Runtime.CompilerServices;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Sql.Functions;

/// <summary>Reads arguments strictly, where SQLite would take NULL or any text for 0. An error names the argument and never shows data.</summary>
internal static class Argument
{
    /// <summary>A number, which may be infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Number(this Value argument, string name) =>
        argument.Class is StorageClass.Real or StorageClass.Integer
            ? argument.Real
            : throw Wrong(argument, name, "a number");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Finite(this Value argument, string name) =>
        argument.Number(name) is var number && double.IsFinite(number) ? number : throw Infinite(name);

    public static string Words(this Value argument, string name) =>
        argument.Class == StorageClass.Text ? argument.Text : throw Wrong(argument, name, "text");

    public static T Choice<T>(this Value argument, string name)
        where T : struct, Enum =>
        Names.Find<T>(argument.Words(name))
        ?? throw new DynRdException($"{name} must be one of {string.Join(", ", Names.All<T>())}.");

    public static ReadOnlySpan<byte> Moments(this Value argument) =>
        argument.Class == StorageClass.Blob
            ? argument.Blob
            : throw Wrong(argument, "moments", "a blob from dynrd_moments");

    private static DynRdException Infinite(string name) =>
        new($"{name} is infinite. Correct the row, or leave it out.");

    private static DynRdException Wrong(Value argument, string name, string wanted) =>
        new(
            $"{name} must be {wanted}, not "
                + argument.Class switch
                {
                    StorageClass.Null => "NULL. Give it a value, or leave the row out.",
                    StorageClass.Text => "text. Check the order of the arguments and the type of the column.",
                    StorageClass.Blob => "a blob. Check the order of the arguments.",
                    _ => "a number. Check the order of the arguments.",
                }
        );
}
