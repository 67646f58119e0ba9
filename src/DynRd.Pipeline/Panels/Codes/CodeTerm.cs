namespace DynRd.Pipeline.Panels.Codes;

/// <summary>One item of a <see cref="CodeSet"/>.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Code">The code, the prefix without its star, or the ancestor's concept id.</param>
internal sealed record CodeTerm(string Text, string Code)
{
    private const string Descendants = "descendants:";

    /// <summary>As <see cref="SystemNames"/> names it; null for any system.</summary>
    public string? System { get; private init; }

    public bool IsPrefix { get; private init; }

    /// <summary>Whether it stands for an OMOP concept and all those below it.</summary>
    public bool HasDescendants { get; private init; }

    /// <summary>Whether it comes from a file, which may well list codes that nobody in this extract has.</summary>
    public bool IsFromFile { get; init; }

    /// <summary>Whether it is a single code that the user typed.</summary>
    public bool IsTypedCode => !IsPrefix && !HasDescendants && !IsFromFile;

    public CodeTerm AsPrefix() => this with { IsPrefix = true };

    /// <summary>Reads <c>code</c>, <c>system|code</c>, either with a star after it, or <c>descendants:ID</c>.</summary>
    /// <exception cref="FormatException">With the rest of a sentence that starts with the option.</exception>
    public static CodeTerm Parse(string text)
    {
        if (text.StartsWith(Descendants, StringComparison.OrdinalIgnoreCase))
            return ParseAncestor(text);

        int bar = text.LastIndexOf('|');
        string code = text[(bar + 1)..].Trim();
        bool isPrefix = code.EndsWith('*');
        if (isPrefix)
            code = code[..^1].TrimEnd('.');

        string? system = bar < 0 ? null : SystemNames.Of(text[..bar]);
        bool isWholeSystem = isPrefix && system is not null;
        if (code == "" && !isWholeSystem)
            throw new FormatException($"has '{text}', which lacks a code. Write it as in E11* or loinc|4548-4.");
        return new CodeTerm(text, code) { System = system, IsPrefix = isPrefix };
    }

    /// <summary>Whether a code is the one named, or starts with the prefix. An ICD code's dot is optional.</summary>
    public bool Matches(SystemCode candidate)
    {
        // A local code may itself hold a bar or end in a star.
        if (candidate.Code == Text)
            return true;
        if (System is not null && System != candidate.System)
            return false;

        string? icd = Code.Contains('.', StringComparison.Ordinal) ? candidate.Dotted : candidate.Undotted;
        return icd is null
            ? Fits(candidate.Code, StringComparison.Ordinal)
            : Fits(icd, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The same term, written for one system.</summary>
    public string TextIn(string system) => $"{system}|{Code}{(IsPrefix ? "*" : "")}";

    private static CodeTerm ParseAncestor(string text)
    {
        string id = text[Descendants.Length..].Trim();
        if (id == "" || !id.All(char.IsAsciiDigit))
            throw new FormatException($"has '{text}', which needs an OMOP concept id, as in descendants:201826.");
        return new CodeTerm(text, id) { System = SystemNames.Omop, HasDescendants = true };
    }

    // A list of codings has an underscore for each space in a code.
    private bool Fits(string code, StringComparison comparison)
    {
        bool FitsAs(string wanted) => IsPrefix ? code.StartsWith(wanted, comparison) : code.Equals(wanted, comparison);

        return FitsAs(Code) || FitsAs(Code.Replace(' ', '_'));
    }
}
