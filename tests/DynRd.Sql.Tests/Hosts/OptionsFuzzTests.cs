using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using DynRd.Sql.Native;
using DynRd.Sql.Tests.Functions;
using DynRd.Statistics;

namespace DynRd.Sql.Tests.Hosts;

public sealed class OptionsFuzzTests
{
    private static readonly string[] JsonValues = """
        null true 0 1 -1 0.5 3 110 1e999 1e308 1e-320 2147483648
        "" "NaN" "z" "unit" "period" "a\u0000b" "\ud800"
        "paper" "visit" "day" "robust" "recursive" "static,naive" "carry"
        [] [[]] [null] [0,1] ["y","y"] {} {"density.warn":[]}
        """.Split([' ', '\n']);

    [Fact]
    public void Any_options_give_rows_or_a_plain_error()
    {
        using var db = Db.WithVisits("DELETE FROM visits WHERE unit >= 40");
        Gen<string> keys = Gen.OneOf(EstimateOptionTable.All.Keys.ToArray());
        Gen<byte[]> edited = Gen.Select(keys, Gen.OneOf(JsonValues)).Array[1, 2].Select(SoundOptionsWith);
        Gen<byte[]> damaged = Gen.Select(edited, Gen.Int[0, 50], Gen.Byte.Array[0, 3], ReplaceByte);
        int answers = 0;

        void Check(byte[] json)
        {
            try
            {
                db.Run($"SELECT * FROM dynrd_estimate('visits', CAST(x'{Convert.ToHexString(json)}' AS TEXT))");
                answers++;
            }
            catch (SqliteFault fault)
            {
                bool isPlain = Regex.IsMatch(fault.Message, "^dynrd_estimate: (?!an internal fault|out of memory)");
                Assert.True(isPlain, $"{Encoding.UTF8.GetString(json)}: {fault.Message}");
            }
        }

        Gen.Frequency((3, edited), (1, damaged)).SampleSeeded(Check, count: 2000);
        Assert.InRange(answers, 50, 1500);
    }

    private static byte[] SoundOptionsWith((string Key, string Value)[] changes)
    {
        var options = new Dictionary<string, string>
        {
            ["running"] = "\"z\"",
            ["outcome"] = "\"y\"",
            ["cutoff"] = "110",
            ["gamma"] = "0.8",
        };
        foreach ((string key, string value) in changes)
            options[key] = value;
        IEnumerable<string> members = options.Select(option => $"\"{option.Key}\":{option.Value}");
        return Encoding.UTF8.GetBytes($"{{{string.Join(",", members)}}}");
    }

    private static byte[] ReplaceByte(byte[] json, int at, byte[] bytes) =>
        [.. json[..at], .. bytes, .. json[(at + 1)..]];
}
