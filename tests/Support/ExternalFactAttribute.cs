namespace Cutpoint.Tests;

/// <summary>A test on data that may not be bundled. Without them it is skipped, visibly.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ExternalFactAttribute : FactAttribute
{
    public ExternalFactAttribute(string file)
    {
        File = file;
        if (Repository.ExternalPath(file) is null)
        {
            Skip = $"{file} is not installed: set CUTPOINT_DATA to its folder.";
        }
    }

    public string File { get; }
}
