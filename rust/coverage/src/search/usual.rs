//! Where tools and their manuals put reports.

/// Reports that add up: those of one tool's modules, suites or runs.
pub struct Usual {
    pub paths: &'static [&'static str],
    /// The extensions of the files that it is looked for from. Empty for all.
    pub extensions: &'static [&'static str],
}

/// The one that the original package reads.
pub const ORIGINAL: &str = "build/logs/clover.xml";

const JVM: &[&str] = &["java", "kt", "scala", "groovy"];
const DOTNET: &[&str] = &["cs", "fs", "vb", "razor", "cshtml"];
const GO: &[&str] = &["go"];

const fn any(paths: &'static [&'static str]) -> Usual {
    Usual { paths, extensions: &[] }
}

/// Where one run has written several, the first counts. So the formats that say the most come first.
pub const USUAL: &[Usual] = &[
    any(&[ORIGINAL]),
    Usual { paths: &["coverage.out"], extensions: GO },
    Usual { paths: &["cover.out"], extensions: GO },
    Usual { paths: &["coverage.txt"], extensions: GO },
    Usual { paths: &["c.out"], extensions: GO },
    Usual { paths: &["profile.cov"], extensions: GO },
    Usual { paths: &["target/site/jacoco*/jacoco.xml"], extensions: JVM },
    Usual { paths: &["*/target/site/jacoco-aggregate/jacoco.xml"], extensions: JVM },
    Usual { paths: &["build/reports/jacoco/*/*.xml"], extensions: JVM },
    Usual { paths: &["build/reports/kover/report.xml"], extensions: JVM },
    Usual { paths: &["target/scala-*/coverage-report/cobertura.xml"], extensions: JVM },
    Usual {
        paths: &[
            "TestResults/*/coverage.cobertura.xml",
            "*/TestResults/*/coverage.cobertura.xml",
            "*/*/TestResults/*/coverage.cobertura.xml",
        ],
        extensions: DOTNET,
    },
    any(&["clover.xml"]),
    any(&["build/clover.xml"]),
    any(&["coverage/lcov.info"]),
    any(&["coverage/*/lcov.info"]),
    any(&["coverage/lcov/*.lcov"]),
    any(&["lcov.info"]),
    any(&["build/lcov.info"]),
    any(&["target/lcov.info"]),
    any(&["coverage.lcov"]),
    any(&["coverage.info"]),
    any(&["build/coverage.info"]),
    any(&["coverage/clover.xml"]),
    any(&["coverage.xml"]),
    any(&["cov.xml"]),
    any(&["cobertura.xml"]),
    any(&["coverage.cobertura.xml"]),
    any(&["build/coverage.xml"]),
    any(&["build/logs/cobertura.xml"]),
    any(&["coverage/coverage.xml"]),
    any(&["coverage/cobertura.xml"]),
    any(&["coverage/cobertura-coverage.xml"]),
    any(&["reports/coverage.xml"]),
    any(&["jacoco.xml"]),
];
