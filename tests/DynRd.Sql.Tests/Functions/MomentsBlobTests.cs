using System.Buffers.Binary;
using CsCheck;
using DynRd.Sql.Functions;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Sql.Tests.Functions;

public sealed class MomentsBlobTests
{
    // Period 7 with the rows (weight, outcome, treatment, regressor) = (1, 10, 0, 0) and (2, 13, 1, 1), written out
    // apart from the code.
    private const string Version1 =
        "44594E4D01000100A793B3550100000002000000000000000000000000000040"
        + "0000000000001840000000000000004000000000000032400000000000000040"
        + "0000000000001C40000000000000084000000000000000000000000000002440"
        + "0000000000000000000000000000004000000000000018400000000000000040";

    [Fact]
    public void Stored_blobs_keep_their_bytes_and_meaning()
    {
        using var db = new Db();
        Assert.Equal(
            Version1,
            db.One(
                "SELECT hex(dynrd_moments(7, column1, column2, column3, column3)) FROM (VALUES (1, 10, 0), (2, 13, 1))"
            )
        );
        Near.Equal(3, db.Number($"SELECT dynrd_solve(x'{Version1}') ->> 'estimate'"));
    }

    [Fact]
    public void Every_flipped_bit_and_every_other_length_is_refused()
    {
        byte[] blob = Convert.FromHexString(Version1);
        for (int bit = 0; bit < 8 * blob.Length; bit++)
        {
            byte[] damaged = [.. blob];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Throws<DynRdException>(() => MomentsBlob.Read(damaged));
        }

        byte[] longer = [.. blob, .. new byte[16]];
        foreach (int length in Enumerable.Range(0, longer.Length + 1).Except([blob.Length]))
            Assert.Throws<DynRdException>(() => MomentsBlob.Read(longer.AsSpan(0, length)));
    }

    [Fact]
    public void A_newer_format_asks_for_an_upgrade()
    {
        using var db = new Db();
        Assert.Contains(
            "format 2, from a newer DynRd",
            db.Error($"SELECT dynrd_solve(x'{Version1[..8]}02{Version1[10..]}')"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Nonsense_under_a_valid_checksum_gives_an_answer_or_a_plain_error()
    {
        using var db = new Db(RegressionTests.Exact + "DELETE FROM t WHERE period > 2002 OR unit > 5");
        byte[] sound = Assert.IsType<byte[]>(db.One("SELECT dynrd_moments(period, w, y + i % 3, a, d, x) FROM t"));
        Gen<long> words = Gen.OneOf(
            Gen.Long,
            Gen.Long[-3, 200],
            Gen.OneOf(0, -1, 1e-320, 1e-200, 1e150, -1e308, 1e308, 2001, double.NaN)
                .Select(BitConverter.DoubleToInt64Bits)
        );
        string[] queries =
        [
            "SELECT dynrd_solve($1)",
            "SELECT dynrd_merge($1) FROM t",
            "SELECT dynrd_influence($1, 'cr2', period, w, y, a, d, x) FROM t GROUP BY unit",
        ];
        int answers = 0;
        int errors = 0;

        void Ask(string query, byte[] blob)
        {
            try
            {
                db.Rows(query, blob);
                answers++;
            }
            catch (SqliteException fault)
            {
                Assert.Matches("dynrd_[a-z]+: (moments|period|weight|regressor|The sums overflowed)", fault.Message);
                errors++;
            }
        }

        void Check((int Place, long Word)[] edits)
        {
            byte[] blob = [.. sound];
            foreach ((int place, long word) in edits)
                BinaryPrimitives.WriteInt64LittleEndian(blob.AsSpan(sizeof(long) * place), word);
            MomentsBlob.Seal(blob);
            foreach (string query in queries)
                Ask(query, blob);
        }

        Gen.Select(Gen.Int[0, sound.Length / sizeof(long) - 1], words).Array[1, 4].SampleSeeded(Check, count: 2000);
        Assert.True(answers > 500 && errors > 500, $"The fuzzing reached {answers} answers and {errors} errors.");
    }
}
