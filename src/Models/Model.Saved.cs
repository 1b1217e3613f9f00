namespace Cutpoint;

public static partial class Model
{
    /// <summary>The reader of each kind of saved model.</summary>
    private static readonly Dictionary<string, Func<SavedValue, Predictor>> Kinds = new(StringComparer.Ordinal)
    {
        [RegressionPredictor.KindName] = RegressionPredictor.Read,
        [Mixed.MixedPredictor.KindName] = Mixed.MixedPredictor.Read,
        [ChoicePredictor.KindName] = ChoicePredictor.Read,
        [Trees.TreePredictor.KindName] = Trees.TreePredictor.Read,
    };

    /// <summary>Reads a model of any kind that <see cref="Predictor.Save"/> or <c>--save</c> wrote.</summary>
    /// <exception cref="InputException">The file is not a saved model that this version reads; the message names the place.</exception>
    public static Predictor Load(string path) => ModelFile.Read(TextFile.Read(path), Text.Quote(path), Kinds);

    /// <summary>Reads what <see cref="Predictor.ToJson"/> wrote.</summary>
    /// <exception cref="InputException">The text is not a saved model that this version reads; the message names the place.</exception>
    public static Predictor FromJson(string json) => ModelFile.Read(json, "the text", Kinds);
}
