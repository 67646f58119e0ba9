using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Reporting.Pages;

namespace DynRd.Pipeline.Reporting.Sections;

/// <summary>The end of every page: what it was made from, and by which version.</summary>
internal static class AboutSection
{
    public static Section Of(IEnumerable<(string Item, PageCell Value)> origins)
    {
        var version = new PageCell($"DynRd {EstimateRun.Version}");
        return new Section("About this page") { Tables = [Table.OfItems([.. origins, ("Version", version)])] };
    }
}
