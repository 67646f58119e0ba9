using System.Globalization;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>What one field of a cron expression allows.</summary>
/// <param name="Values">In rising order.</param>
/// <param name="AllowsAll">Whether these are all the values that there are.</param>
internal sealed record CronField(int[] Values, bool AllowsAll)
{
    /// <summary>A star, or the values between commas.</summary>
    public string ToText(string numberFormat)
    {
        IEnumerable<string> numbers = Values.Select(value =>
            value.ToString(numberFormat, CultureInfo.InvariantCulture)
        );
        return AllowsAll ? "*" : string.Join(',', numbers);
    }
}
