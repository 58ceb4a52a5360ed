//! The limit that Linux's control groups put on memory.

use std::fs;
use std::path::{Component, Path, PathBuf};

/// The least limit on this process's control group and its ancestors, in the file system at `root`.
///
/// Slurm and systemd put the limit on an ancestor: the job, or the slice.
pub fn control_group_limit(root: &Path) -> Option<u64> {
    let read = |path| Some(String::from_utf8_lossy(&fs::read(root.join(path)).ok()?).into_owned());
    let (groups, mounts) = (read("proc/self/cgroup")?, read("proc/self/mountinfo")?);
    let limit_in = |mount: Mount| {
        let group = groups.lines().find_map(|line| mount.group(line))?;
        // A container sees its own group at the mount point, whatever the group's full path.
        let below = group.strip_prefix(&mount.top).unwrap_or(Path::new(""));
        let is_inside = (below.components()).all(|part| matches!(part, Component::Normal(_)));
        let point = root.join(mount.point.strip_prefix("/").ok()?);
        let folders = is_inside.then_some(below)?.ancestors();
        (folders.filter_map(|folder| mount.limit(&point.join(folder)))).min()
    };
    mounts
        .lines()
        .filter_map(Mount::parse)
        .filter_map(limit_in)
        .min()
}

/// A mounted hierarchy of control groups that can limit memory.
struct Mount {
    /// The group that appears at the mount point.
    top: PathBuf,
    point: PathBuf,
    is_version_2: bool,
}

impl Mount {
    /// Reads `ID PARENT DEVICE TOP POINT OPTIONS... - TYPE SOURCE OPTIONS`, a line of `mountinfo`.
    fn parse(line: &str) -> Option<Self> {
        let (place, kind) = line.split_once(" - ")?;
        let is_version_2 = match kind.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => true,
            ["cgroup", _, options] if has_memory(options) => false,
            _ => return None,
        };
        let unescape = |path: &str| path.replace("\\040", " ").replace("\\134", "\\").into();
        let mut paths = place.split(' ').skip(3).map(unescape);
        Some(Self {
            top: paths.next()?,
            point: paths.next()?,
            is_version_2,
        })
    }

    /// The group in `ID:CONTROLLERS:GROUP`, a line of `/proc/self/cgroup`, if it is of this hierarchy.
    fn group<'l>(&self, line: &'l str) -> Option<&'l Path> {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let is_ours = if self.is_version_2 {
            controllers.is_empty()
        } else {
            has_memory(controllers)
        };
        is_ours.then_some(Path::new(group))
    }

    /// The limit of the group in `folder`. No limit reads `max` in version 2, and is a huge number in
    /// version 1.
    fn limit(&self, folder: &Path) -> Option<u64> {
        // Files, each with what stands before the number on its line.
        let places = match self.is_version_2 {
            // Past `memory.high` a process lives, but is slowed to a crawl.
            true => [("memory.max", ""), ("memory.high", "")],
            // Only the second shows a container the limits of the groups above its mount point.
            false => [
                ("memory.limit_in_bytes", ""),
                ("memory.stat", "hierarchical_memory_limit "),
            ],
        };
        let read = |(file, key): (&str, &str)| {
            let text = fs::read_to_string(folder.join(file)).ok()?;
            let number = text.lines().find_map(|line| line.strip_prefix(key))?;
            number.trim().parse().ok()
        };
        places.into_iter().filter_map(read).min()
    }
}

fn has_memory(controllers: &str) -> bool {
    controllers.split(',').any(|name| name == "memory")
}

#[cfg(test)]
mod tests {
    use super::*;

    const VERSION_2: &str = "30 24 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
    const VERSION_1: &str = "\
        33 32 0:30 / /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n\
        36 32 0:33 / /cg/memory rw shared:9 - cgroup cgroup rw,memory\n\
        42 32 0:39 / /cg/unified rw - cgroup2 cgroup2 rw\n";

    fn limit(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let own = [
            ("proc/self/cgroup", groups),
            ("proc/self/mountinfo", mounts),
        ];
        for (path, text) in own.iter().chain(files) {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        control_group_limit(root.path())
    }

    #[test]
    fn the_least_limit_of_a_group_and_its_ancestors_holds() {
        let files = [
            ("cg/user.slice/memory.max", "9000\n"),
            ("cg/user.slice/job:7/memory.max", "5000\n"),
            ("cg/user.slice/job:7/step/memory.max", "max\n"),
            ("cg/user.slice/slow/memory.high", "700\n"),
            ("cg/other/memory.max", "10\n"),
        ];
        for (group, expected) in [
            ("0::/user.slice/job:7/step\n", Some(5000)),
            ("0::/user.slice/slow\n", Some(700)),
            ("0::/user.slice/unlisted\n", Some(9000)),
            ("0::/\n", None),
            ("0::/../cg/other\n", None),
        ] {
            assert_eq!(limit(group, VERSION_2, &files), expected, "{group}");
        }
    }

    #[test]
    fn version_1_has_a_hierarchy_for_memory() {
        let groups = "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n0::/\n";
        let files = [
            ("cg/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("cg/memory/slurm/job_7/memory.limit_in_bytes", "4096\n"),
            (
                "cg/memory/slurm/job_7/step_0/memory.limit_in_bytes",
                "8192\n",
            ),
            ("cg/memory/other/memory.limit_in_bytes", "10\n"),
            ("cg/cpu/memory.limit_in_bytes", "20\n"),
        ];
        assert_eq!(limit(groups, VERSION_1, &files), Some(4096));
    }

    #[test]
    fn a_container_finds_its_group_at_the_mount_point() {
        let mounts = "9 8 0:3 /docker/ab /c\\040g ro - cgroup cgroup rw,memory\n";
        let files = [
            ("c g/memory.limit_in_bytes", "600\n"),
            ("c g/inner/memory.limit_in_bytes", "500\n"),
        ];
        assert_eq!(limit("4:memory:/docker/ab\n", mounts, &files), Some(600));
        assert_eq!(
            limit("4:memory:/docker/ab/inner\n", mounts, &files),
            Some(500)
        );
        assert_eq!(
            limit("0::/\n", VERSION_2, &[("cg/memory.max", "300\n")]),
            Some(300)
        );
    }

    #[test]
    fn a_container_of_version_1_finds_its_parents_limit_in_the_statistics() {
        let mounts = "9 8 0:3 /pod/ab /cg ro - cgroup cgroup rw,memory\n";
        let statistics = "cache 10\nhierarchical_memory_limit 700\nhierarchical_memsw_limit 20\n";
        let files = [
            ("cg/memory.limit_in_bytes", "9223372036854771712\n"),
            ("cg/memory.stat", statistics),
        ];
        assert_eq!(limit("4:memory:/pod/ab\n", mounts, &files), Some(700));
    }

    #[test]
    fn a_system_without_control_groups_has_no_limit() {
        assert_eq!(limit("", "", &[]), None);
        assert_eq!(
            control_group_limit(tempfile::tempdir().unwrap().path()),
            None
        );
    }
}
