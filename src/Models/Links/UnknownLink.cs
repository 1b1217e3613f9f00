namespace Cutpoint;

/// <summary>A request that the fit choose its own link. It is no distribution, so a model that cannot choose one refuses it.</summary>
internal sealed class UnknownLink(string name) : Link
{
    public override string Name => name;

    private InputException Refusal => new($"--link {name} estimates the link, which only a regression without random effects or a choice "
        + "model can do. Name a link, such as logit or student:2.");

    public override double LogCdf(double eta) => throw Refusal;

    public override double LogSurvival(double eta) => throw Refusal;

    public override double LogDensity(double eta) => throw Refusal;

    public override (double First, double Second) LogDensityDerivatives(double eta) => throw Refusal;
}
