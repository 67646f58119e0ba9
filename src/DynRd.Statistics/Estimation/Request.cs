namespace DynRd.Statistics.Estimation;

/// <summary>One estimate to make. A class and not a tuple: collections of tuples are not precompiled, and would slow every start.</summary>
internal sealed record Request(Method Method, double? Gamma, double? Bandwidth = null)
{
    /// <summary>What the options ask for, each once, by method and then discount factor.</summary>
    public static List<Request> In(EstimateOptions options)
    {
        var requests = new List<Request>();
        foreach (Method method in options.Methods)
        {
            for (int g = 0; g < (method == Method.Static ? 1 : options.Gamma.Count); g++)
                requests.Add(new(method, method == Method.Static ? null : options.Gamma[g]));
        }

        return [.. requests.Distinct()];
    }
}
