namespace DynRd.Statistics.Regression;

/// <summary>The columns of a regression, numbered in this order: dense regressors, indicators, responses.</summary>
/// <param name="Dense">Regressors with a value in every row.</param>
/// <param name="Responses">The variables regressed on them.</param>
/// <param name="Indicators">Regressors that are mostly zero: the levels of the factors.</param>
/// <param name="Factors">How many indicators each row sets.</param>
internal readonly record struct RegressionLayout(int Dense, int Responses, int Indicators = 0, int Factors = 0)
{
    public int Regressors => Dense + Indicators;

    public int Width => Regressors + Responses;

    /// <summary>The number of one of <see cref="DesignMatrix.Columns"/>, which has no indicators.</summary>
    public int NumberOf(int column) => column < Dense ? column : column + Indicators;

    public int NumberOfResponse(int response) => Regressors + response;
}
