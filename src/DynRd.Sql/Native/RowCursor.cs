namespace DynRd.Sql.Native;

/// <summary>The rows of one call of a table-valued function. It starts before the first.</summary>
internal abstract class RowCursor
{
    public abstract bool MoveNext();

    /// <summary>Gives a value of the current row, by its place in <see cref="TableFunction.Columns"/>.</summary>
    public abstract void Column(int index, Result result);
}
