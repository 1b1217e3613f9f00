namespace Cutpoint.Replications;

/// <summary>Chapter 4 of León Velasco (2022): partition trees for a hierarchical response.</summary>
[Paper("leon-velasco-2022/trees")]
internal sealed class TreesPaper : Paper
{
    public override void Replicate(StudyRun run)
    {
        run.Method.Paragraph("""
            A binary partition tree splits the response's categories in two, again and again, with a binary regression at each node.
            The thesis finds a first tree by clustering the categories (Gower's dissimilarity, average linkage), and improves it by
            rotations: Algorithm 2 moves to the best neighbour, and Algorithm 3 to the first better one. Unless it says otherwise,
            this page gives each node a logit with all the covariates. A node that separates scores the limit of its log-likelihood.
            """);
        TreeExamples.Replicate(run);
        var cleveland = run.External("cleveland.csv") is { } data ? new ClevelandStudy(run, data).Replicate() : null;
        var glass = GlassStandIn.Report(run);
        run.Conclusion = cleveland ?? glass;
    }
}
