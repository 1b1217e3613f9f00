using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Cutpoint.Replications;

/// <summary>The document that <c>cutpoint replicate --json</c> prints.</summary>
public static class ReplicationJson
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    /// <summary>The results, and the drift if it was checked, as JSON.</summary>
    public static string Of(IEnumerable<StudyResult> results, Drift? drift = null) => JsonSerializer.Serialize(new
    {
        FormatVersion = 1,
        Studies = results.Select(result => new
        {
            result.Study.Id,
            result.Study.Title,
            AsRecorded = result.IsAsRecorded,
            Counts = Tally.Of(result.Values),
            Values = result.Values.Select(value => new
            {
                value.Table,
                value.Fit,
                value.Quantity,
                value.Term,
                value.Printed,
                value.Computed,
                value.Verdict,
                value.Expected,
                AsRecorded = value.IsAsRecorded,
            }),
            result.Hints,
            Warnings = result.Parts.SelectMany(part => part.Notices).Select(notice => new { notice.Fit, notice.Code, notice.Message }),
        }),
        Drift = drift,
    }, Options);
}
