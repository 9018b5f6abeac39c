using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Model;

/// <summary>The rules that attributes, designs and the margin meet.</summary>
internal static class DesignValidator
{
    public static void Check(Instance instance)
    {
        if (instance.Margin is not (> 0 and <= 1))
        {
            throw new DataPlace("margin").Fault(
                null,
                Invariant($"must be a share above 0 and at most 1, such as 0.27 for 27%, but is {instance.Margin}")
            );
        }

        CheckDesigns(instance);
        CheckAttributes(instance);
        if (Blueprints.Count(instance) is > Limits.Blueprints and var count)
        {
            throw new DataPlace("sites").Fault(
                null,
                Invariant(
                    $"they can be built in {count:N0} ways in all, which is past the limit of {Limits.Blueprints:N0}"
                )
            );
        }
    }

    private static void CheckDesigns(Instance instance)
    {
        InstanceValidator.CheckCount("designs", instance.Designs.Length, 0, Limits.Designs);
        var names = new HashSet<string>(StringComparer.Ordinal);
        foreach (var (number, design) in instance.Designs.Index())
        {
            var at = new DataPlace("designs", number);
            at.OwnName("design", design.Name, names);
            at.Amount("attractiveness", design.Attractiveness ?? 0);
            at.Amount("fixedCost", design.FixedCost);
            at.Amount("investment", design.Investment);
            foreach (var level in design.Levels ?? [])
            {
                at.LevelNumber("levels", level, instance);
            }
        }

        foreach (var (number, site) in instance.Sites.Index())
        {
            foreach (var name in (site.Designs ?? []).Where(name => !names.Contains(name)))
            {
                throw new DataPlace("sites", number, site.Id).Unknown("designs", "design", name, names);
            }
        }
    }

    private static void CheckAttributes(Instance instance)
    {
        var weights = new Largest();
        weights.Add(new DataPlace("attributeWeights"), null, instance.AttributeWeights);
        foreach (var (number, customer) in instance.Customers.Index())
        {
            weights.Add(new DataPlace("customers", number, customer.Id), "attributeWeights", customer.AttributeWeights);
        }

        // A store inherits from at most four of these, so its pull stays far inside the range of a double.
        (DataPlace At, ImmutableDictionary<string, double> Values)[] owners =
        [
            .. instance.Levels.Select((level, number) => (new DataPlace("levels", number), level.Attributes)),
            .. instance.Designs.Select((design, number) => (new DataPlace("designs", number), design.Attributes)),
            .. instance.Sites.Select((site, number) => (new DataPlace("sites", number, site.Id), site.Attributes)),
            .. instance.Competitors.Select(
                (rival, number) => (new DataPlace("competitors", number, rival.Id), rival.Attributes)
            ),
        ];
        var values = new Largest();
        foreach (var (at, own) in owners.Where(owner => !owner.Values.IsEmpty))
        {
            values.Add(at, "attributes", own);
            double Effect(string name) => Math.Abs(own[name]) * weights.GetValueOrDefault(name);
            if (own.Keys.Sum(Effect) > Limits.AttributeEffect)
            {
                var name = own.Keys.Order(StringComparer.Ordinal).MaxBy(Effect) ?? "";
                throw at.Fault(
                    "attributes",
                    Invariant(
                        $"{Wording.Quote(name)} is {own[name]} and has a weight as large as {weights[name]}, so the attributes change "
                    )
                        + Invariant(
                            $"the pull by more than a factor of e^{Limits.AttributeEffect}. A weight is for each unit of the value, so check that unit"
                        )
                );
            }
        }

        InstanceValidator.CheckCount("attributeWeights", weights.Keys.Union(values.Keys).Count(), 0, Limits.Attributes);
    }

    /// <summary>By name, the largest magnitude among some checked values.</summary>
    private sealed class Largest : Dictionary<string, double>
    {
        public void Add(DataPlace at, string? key, ImmutableDictionary<string, double> values)
        {
            foreach (var (name, value) in values)
            {
                if (string.IsNullOrWhiteSpace(name))
                {
                    throw at.Fault(key, "an attribute has no name");
                }

                at.Finite(key, value);
                this[name] = Math.Max(this.GetValueOrDefault(name), Math.Abs(value));
            }
        }
    }
}
