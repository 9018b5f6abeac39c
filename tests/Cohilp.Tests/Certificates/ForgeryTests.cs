using Cohilp.Checker;

namespace Cohilp.Tests;

/// <summary>Given a changed instance or a changed certificate, the checker says something true or refuses.</summary>
public sealed class ForgeryTests
{
    private const int ChangesPerMarket = 12;

    private static IEnumerable<int> Seeds =>
        Enumerable.Range(0, Check.Cases / 2).Where(seed => Certified.Covers(Certified.Market(seed)));

    [Fact]
    public void AChangedCertificateProvesNothingFalse()
    {
        var followed = 0;
        Check.Each(Seeds, seed =>
        {
            var instance = Certified.Market(seed);
            followed += FollowChanged(instance, Certified.Solve(instance).Certificate, RandomInstances.Seeded(seed));
        });
        Check.AtLeast(Seeds.Count(), followed, "changed certificates that were followed to their end");
    }

    [Fact]
    public void ACertificateProvesNothingFalseOfAChangedInstance()
    {
        var improved = 0;
        Check.Each(Seeds, seed =>
        {
            var instance = Certified.Market(seed);
            var (result, certificate) = Certified.Solve(instance);
            var random = RandomInstances.Seeded(seed);
            foreach (var (change, other) in Enumerable.Range(0, 3).Select(_ => Changed(instance, random)).Index())
            {
                if (TryVerify(other, certificate) is { } found)
                {
                    var optimum = Certified.Optimum(other);
                    improved += optimum > result.Bound + 1e-3 ? 1 : 0;
                    Certified.IsTrue(other, found, optimum, $"seed {seed}, change {change}");
                }
            }
        });
        Check.AtLeast(Seeds.Count() / 5, improved, "changes after which the old bound is false");
    }

    [Fact]
    public void ACutFileIsRefusedBeforeAnyStep()
    {
        var instance = RandomInstances.Tiny(3);
        var certificate = Certified.Solve(instance).Certificate;
        Check.Each([19, 20, 40, certificate.Length / 2, certificate.Length - 1], length =>
            Check.Refused(() => Certified.Verify(instance, certificate[..length]), "cut short")
        );
        Check.Refused(() => Certified.Verify(instance, []), "not a Cohilp certificate");
        Check.Refused(
            () => Certified.Verify(instance, Certified.Packed(Certified.Unpacked(certificate)[..^3])),
            "ends in the middle"
        );
        Check.Refused(
            () => Certified.Verify(instance, Certified.Packed([.. Certified.Unpacked(certificate), 0])),
            "goes on after"
        );
    }

    [Fact]
    public void ALaterVersionAndAnotherMarketAreNamed()
    {
        var instance = RandomInstances.Tiny(3, sites: 4);
        var certificate = Certified.Solve(instance).Certificate;
        Check.Refused(
            () => Certified.Verify(RandomInstances.Tiny(3, sites: 5), certificate),
            "4 sites",
            "this one has"
        );
        certificate[19] = 7;
        Check.Refused(() => Certified.Verify(instance, certificate), "version 7");
    }

    [Fact]
    public void AFileThatUnpacksWithoutEndIsRefused()
    {
        var instance = new Instance([new Level(1, 1)], [new Customer("a", new Point(0, 0), [9])]);

        // The market's shape, and then one idle step on its root again and again, with each 0 spelt out at length.
        byte[] zero = [.. Enumerable.Repeat<byte>(0x80, 8), 0];
        byte[] step = [4, .. Enumerable.Repeat(zero, 6).SelectMany(bytes => bytes)];
        using var body = new MemoryStream();
        body.Write([1, 1, 1, 0, 0]);
        while (body.Length < 30 << 20)
        {
            body.Write(step);
        }

        Check.Refused(() => Certified.Verify(instance, Certified.Packed(body.ToArray())), "unpacks to more than");
    }

    /// <summary>Checks what several changed copies of a certificate prove, and returns how many were not refused.</summary>
    internal static int FollowChanged(Instance instance, byte[] certificate, Random random)
    {
        var optimum = Certified.Optimum(instance);
        var body = Certified.Unpacked(certificate);
        var followed = 0;
        for (var change = 0; change < ChangesPerMarket; change++)
        {
            if (TryVerify(instance, Certified.Packed(Changed(body, random))) is { } found)
            {
                followed++;
                Certified.IsTrue(instance, found, optimum, $"{instance.Name}, change {change}");
            }
        }

        return followed;
    }

    private static Verification? TryVerify(Instance instance, byte[] certificate)
    {
        try
        {
            return Certified.Verify(instance, certificate);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static byte[] Changed(byte[] body, Random random)
    {
        var at = random.Next(body.Length);
        var length = Math.Min(1 + random.Next(12), body.Length - at);
        return random.Next(6) switch
        {
            0 => [.. body[..at], .. body[(at + length)..]],
            1 => [.. body[..(at + length)], .. body[at..]],
            2 => [.. body[..at], (byte)random.Next(9), .. body[(at + 1)..]],

            // A byte that keeps its high bit leaves the rest readable.
            _ => [.. body[..at], (byte)(body[at] ^ (1 << random.Next(7))), .. body[(at + 1)..]],
        };
    }

    // Most changes let some other plan earn more.
    private static Instance Changed(Instance instance, Random random)
    {
        var parts = instance.Parts;
        var site = random.Next(instance.Sites.Length);
        var customer = random.Next(parts.Customers.Length);
        InstanceParts WithSite(Func<Site, Site> change) =>
            parts with
            {
                Sites = instance.Sites.SetItem(site, change(instance.Sites[site])),
            };
        InstanceParts WithLevels(Func<Level, Level> change) => parts with { Levels = [.. parts.Levels.Select(change)] };
        Customer Richer(Customer own) => own with { Demand = [.. own.Demand.Select(amount => 3 * amount + 20)] };
        InstanceParts[] changes =
        [
            parts with
            {
                Customers = parts.Customers.SetItem(customer, Richer(parts.Customers[customer])),
            },
            parts with
            {
                Competitors =
                [
                    .. parts.Competitors.Select(rival => rival with { Attractiveness = rival.Attractiveness / 2 }),
                ],
            },
            parts with
            {
                Decay = parts.Decay with { Exponent = random.Pick(0.0, 0.7, 3) },
            },
            parts with
            {
                Hierarchy = 1 - parts.Hierarchy,
            },
            parts with
            {
                Sizing = 1 - parts.Sizing,
            },
            parts with
            {
                Choice = parts.Choice with
                {
                    Ours = parts.Reaction is null ? random.Pick(1, 2, ChoiceRule.All) : 1,
                    Theirs = 1,
                    Outside = 0,
                },
            },
            parts with
            {
                MaxNew = parts.MaxNew + 1,
                Budget = parts.Budget * 2,
                MaxClosed = parts.MaxClosed + 1,
                Spacing = parts.Spacing / 2,
            },
            parts with
            {
                MinNew = parts.MinNew - 1,
                StoreRules = [.. parts.StoreRules.Select(rule => rule with { Min = rule.Min - 1, Max = rule.Max + 1 })],
            },
            parts with
            {
                Reaction = parts.Reaction is { } reaction
                    ? reaction with
                    {
                        Stores = random.Next(3),
                        Attractiveness = random.Pick(1, 20),
                    }
                    : null,
            },
            WithSite(own => own with { FixedCost = [.. parts.Levels.Select(_ => 0.0)] }),
            WithSite(own => own with { Levels = null, Appeal = random.Pick(1, 4) }),
            WithSite(own => own with { Location = parts.Customers[customer].Location }),
            WithSite(own => own with { MayClose = own.Open is not null, ClosingCost = 0 }),
            WithLevels(level => level with { AttractivenessCost = level.AttractivenessCost / 5 }),
            WithLevels(level => level with { MinOpen = 0, MaxOpen = level.MaxOpen + 1 }),
            WithLevels(level =>
                parts.Reaction is null && parts.Choice.AttractivenessExponent <= 1
                    ? level with
                    {
                        MinAttractiveness = 0,
                        MaxAttractiveness = 3 * level.MaxAttractiveness,
                    }
                    : level
            ),
        ];
        return new Instance(random.Pick(changes));
    }
}
