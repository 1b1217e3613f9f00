using System.Reflection;

namespace Cutpoint.Replications;

/// <summary>
/// What a study's files cannot say: derived values, simulations, claims, figures. Derive from this class and mark it with
/// <see cref="PaperAttribute"/>; nothing else registers it. See docs/add-a-paper.md.
/// </summary>
internal abstract class Paper
{
    private static readonly Dictionary<string, Type> ByPart = typeof(Paper).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Paper)) && !type.IsAbstract)
        .ToDictionary(type => type.GetCustomAttribute<PaperAttribute>()?.Part
            ?? throw new InvalidOperationException($"{type.Name} needs a [Paper] attribute that names its study."));

    public static IEnumerable<string> Parts => ByPart.Keys;

    public static Paper? For(string partId) => ByPart.TryGetValue(partId, out var type) ? (Paper?)Activator.CreateInstance(type) : null;

    public abstract void Replicate(StudyRun run);
}

/// <summary>Names the study that a <see cref="Paper"/> serves: "STUDY", or "STUDY/NAME" for published-NAME.csv.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class PaperAttribute(string part) : Attribute
{
    public string Part => part;
}
