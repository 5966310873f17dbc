//! The hardware and the versions that the figures belong to.

use crate::command;
use anyhow::{Context, Result};
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

const PEERS: [&str; 13] = [
    "peg",
    "lalrpop",
    "lelwel",
    "pest",
    "parol",
    "logos",
    "serde_json",
    "full_moon",
    "ruff_python_parser",
    "tree-sitter",
    "tree-sitter-java",
    "tree-sitter-lua",
    "tree-sitter-python",
];

pub fn print() -> Result<()> {
    println!("## Environment\n");
    println!("- Hardware: {}", hardware()?);
    println!("- Compiler: {}", command::output(command::rustc().arg("--version"))?.trim());
    println!("- Peers: {}", peer_versions()?.join(", "));
    Ok(())
}

fn hardware() -> Result<String> {
    let wanted = RefreshKind::nothing()
        .with_cpu(CpuRefreshKind::nothing())
        .with_memory(MemoryRefreshKind::nothing().with_ram());
    let system = System::new_with_specifics(wanted)?;
    Ok(format!(
        "{}, {} logical cores, {:.0} GB, {} {}",
        system.cpus().first().map_or("unknown processor", |cpu| cpu.brand().trim()),
        system.cpus().len(),
        system.total_memory() as f64 / 1e9,
        std::env::consts::OS,
        std::env::consts::ARCH,
    ))
}

fn peer_versions() -> Result<Vec<String>> {
    let lock: toml::Table = include_str!("../../Cargo.lock").parse()?;
    let packages = lock["package"].as_array().context("Cargo.lock lists no packages")?;
    let version = |name| {
        let package = packages.iter().find(|package| package["name"].as_str() == Some(name))?;
        Some(format!("{name} {}", package["version"].as_str()?))
    };
    PEERS
        .into_iter()
        .map(|name| version(name).with_context(|| format!("{name} is not in Cargo.lock")))
        .collect()
}
