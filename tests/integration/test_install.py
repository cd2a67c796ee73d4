"""make install and make uninstall, and linking through pkg-config and CMake."""

import filecmp
import os
import re
import shutil
import struct
import unittest

from harness import (
    CARGO,
    CC,
    CHECKOUT,
    CXX,
    WARNINGS,
    Installed,
    Outside,
    attempt,
    make,
    pkg_config,
    refusal,
    require,
    run,
)

VERSION = re.search(r'^version = "(.*)"', (CHECKOUT / "Cargo.toml").read_text(), re.MULTILINE)[1]
RELEASE = CHECKOUT / "target/release"
SONAME = "libtreerank.so.1"
FILES = {
    "bin/treerank",
    "share/man/man1/treerank.1",
    "share/bash-completion/completions/treerank",
    "share/zsh/site-functions/_treerank",
    "share/fish/vendor_completions.d/treerank.fish",
    "include/treerank.h",
    "include/treerank.hpp",
    *(f"include/treerank/{part.name}" for part in CHECKOUT.glob("include/treerank/*.hpp")),
    "lib/libtreerank.a",
    "lib/libtreerank.so",
    f"lib/{SONAME}",
    f"lib/libtreerank.so.{VERSION}",
    "lib/pkgconfig/treerank.pc",
    "lib/cmake/treerank/treerank-config.cmake",
    "lib/cmake/treerank/treerank-config-version.cmake",
}
ANSWER = "920196\n"


def files_under(root):
    return {str(path.relative_to(root)) for path in root.rglob("*") if not path.is_dir()}


def treerank_needed_by(program):
    require("binutils", "readelf", "--version")
    return re.findall(r"NEEDED.*\[(.*treerank.*)\]", run("readelf", "-d", program))


class Layout(Outside):
    def test_uninstall_removes_what_install_added_and_no_more(self):
        prefix = self.work / "prefix"
        for _ in range(2):
            make("install", f"PREFIX={prefix}")
            self.assertEqual(files_under(prefix), FILES)
        (prefix / "lib/libother.so").touch()
        for _ in range(2):
            make("uninstall", f"PREFIX={prefix}")
            self.assertEqual(files_under(prefix), {"lib/libother.so"})
        self.assertEqual(list(prefix.rglob("treerank")), [])

    def test_destdir_stages_files_that_do_not_mention_it(self):
        stage, prefix = self.work / "the stage", self.work / "final"
        staged = stage / prefix.relative_to("/")
        make("install", f"DESTDIR={stage}", f"PREFIX={prefix}")
        self.assertFalse(prefix.exists())
        self.assertEqual(files_under(staged), FILES)
        for name in FILES:
            self.assertNotIn(bytes(stage), (staged / name).read_bytes(), name)
        self.assertEqual(os.readlink(staged / "lib/libtreerank.so"), SONAME)
        self.assertEqual(os.readlink(staged / "lib" / SONAME), f"libtreerank.so.{VERSION}")
        self.assertEqual(
            pkg_config(staged / "lib", "--cflags", "treerank"), [f"-I{prefix}/include"]
        )
        make("uninstall", f"DESTDIR={stage}", f"PREFIX={prefix}")
        self.assertEqual(files_under(stage), set())

    def test_the_default_prefix_is_usr_local(self):
        make("install", f"DESTDIR={self.work}")
        self.assertEqual(files_under(self.work), {f"usr/local/{name}" for name in FILES})

    def test_awkward_prefixes_reach_pkg_config_intact(self):
        for name in ["two  words", "R&D|x", "it's #1"]:
            with self.subTest(name):
                prefix = self.work / name
                make("install", f"PREFIX={prefix}/")
                self.assertEqual(files_under(prefix), FILES)
                self.assertEqual(
                    pkg_config(prefix / "lib", "--libs", "treerank"),
                    [f"-L{prefix}/lib", "-ltreerank"],
                )

    def test_a_tilde_is_the_home_directory(self):
        make("install", "PREFIX=~/.local", HOME=self.work)
        self.assertEqual(files_under(self.work / ".local"), FILES)

    def test_bad_directories_are_refused(self):
        install = ["make", "-C", CHECKOUT, "install", f"DESTDIR={self.work}/stage"]
        self.assertIn("PREFIX must be an absolute path", refusal(*install, "PREFIX=here"))
        for libdir in ["/elsewhere/lib", "../lib", ""]:
            self.assertIn(
                "LIBDIR must name a directory inside PREFIX", refusal(*install, f"LIBDIR={libdir}")
            )
        self.assertEqual(files_under(self.work), set())

    def test_install_after_make_needs_no_cargo_and_ignores_the_umask(self):
        """As under sudo, where root seldom has the user's toolchain."""
        make()
        prefix = self.work / "prefix"
        script = 'umask 077; make -C "$1" install PREFIX="$2" CARGO=no-such-cargo'
        run("sh", "-c", script, "sh", CHECKOUT, prefix)
        self.assertEqual(files_under(prefix), FILES)
        for path in [prefix, *prefix.rglob("*")]:
            self.assertIn(path.stat().st_mode & 0o777, (0o644, 0o755), path)

    def test_a_stale_build_without_cargo_says_what_to_do(self):
        stale = ["make", "-C", CHECKOUT, "--what-if=src/lib.rs", "install", f"PREFIX={self.work}"]
        self.assertIn(
            "run 'make' before 'sudo make install'", refusal(*stale, "CARGO=no-such-cargo")
        )
        self.assertEqual(files_under(self.work), set())

    def test_the_installed_libraries_are_the_tested_ones(self):
        make("install", f"PREFIX={self.work}")
        for name in ["libtreerank.so", "libtreerank.a"]:
            self.assertTrue(filecmp.cmp(self.work / "lib" / name, RELEASE / name, shallow=False))

    def test_no_dependency_brings_in_pext(self):
        """It is as slow as pdep on older AMD processors, and only pdep is guarded."""
        require("binutils", "objdump", "--version")
        make("library")
        words = set(run("objdump", "--disassemble", RELEASE / "libtreerank.so").split())
        self.assertEqual(words & {"ret", "pext"}, {"ret"})

    def test_the_installed_command_runs_by_itself(self):
        make("install", f"PREFIX={self.work}")
        shutil.rmtree(self.work / "lib")
        self.assertEqual(run(self.work / "bin/treerank", "count", "trees", "n=9"), "4782969\n")
        self.assertIn(".TH ", (self.work / "share/man/man1/treerank.1").read_text())

    def check_it_runs_as_it_is(self, folder, needed):
        source, program = self.example("cmake") / "rank.c", self.work / "rank"
        run(*CC, source, f"-I{CHECKOUT}/include", f"-L{folder}", "-ltreerank", "-o", program)
        self.assertEqual(treerank_needed_by(program), [needed])
        self.assertEqual(run(program, LD_LIBRARY_PATH=folder), ANSWER)

    def test_the_library_in_target_release_runs_as_it_is(self):
        self.check_it_runs_as_it_is(RELEASE, SONAME)

    def test_so_does_that_of_a_plain_cargo_build(self):
        """Without optimisation, which changes nothing about how it is linked."""
        run(*CARGO, "build", "--locked", "--package=treerank-c", "--profile=tool", cwd=CHECKOUT)
        self.check_it_runs_as_it_is(CHECKOUT / "target/tool", "libtreerank.so")


class MacOS(Outside):
    """What make would do there. These tests stand in for Apple's tools, and run nothing on macOS."""

    def test_the_build_names_a_dylib(self):
        plan = make("--dry-run", "--what-if=src/lib.rs", "demo", "SYSTEM=Darwin")
        self.assertIn("TREERANK_SONAME=libtreerank.1.dylib", plan)
        self.assertNotIn("libtreerank.so", plan)

    def test_the_installed_dylib_knows_its_final_path(self):
        build, stage = self.work / "release", self.work / "stage"
        build.mkdir()
        shutil.copytree(RELEASE / "share", build / "share")
        for name in ["libtreerank.a", "libtreerank.dylib", "treerank"]:
            (build / name).touch()
        tool = build / "install_name_tool"
        tool.write_text('#!/bin/sh\necho "$1 $2" >"$3"\n')
        tool.chmod(0o755)
        settings = ["SYSTEM=Darwin", f"RELEASE={build}", f"DESTDIR={stage}", "PREFIX=/opt"]
        make("install", "--old-file=installable", *settings, PATH=f"{build}:{os.environ['PATH']}")
        names = {"libtreerank.dylib", "libtreerank.1.dylib", f"libtreerank.{VERSION}.dylib"}
        expected = {name for name in FILES if ".so" not in name} | {f"lib/{name}" for name in names}
        self.assertEqual(files_under(stage / "opt"), expected)
        lib = stage / "opt/lib"
        self.assertEqual(
            (lib / "libtreerank.dylib").read_text(), "-id /opt/lib/libtreerank.1.dylib\n"
        )
        package = (lib / "cmake/treerank/treerank-config.cmake").read_text()
        self.assertIn(f"/libtreerank.{VERSION}.dylib", package)
        make("uninstall", *settings)
        self.assertEqual(files_under(stage), set())


class PkgConfig(Installed):
    def test_shared(self):
        self.assertEqual(pkg_config(self.lib, "--modversion", "treerank"), [VERSION])
        for compiler, source in [(CC, "rank.c"), (CXX, "rank.cpp")]:
            with self.subTest(source):
                program = self.build(compiler, self.example("cmake") / source)
                self.assertEqual(treerank_needed_by(program), [SONAME])
                self.assertEqual(run(program, LD_LIBRARY_PATH=self.lib), ANSWER)

    def test_static(self):
        flags = pkg_config(self.lib, "--static", "--cflags", "--libs", "treerank")
        self.assertIn("-lpthread", flags)
        ways = {
            "whole": ["-static", *flags],
            "treerank_only": [flag.replace("-ltreerank", "-l:libtreerank.a") for flag in flags],
        }
        for name, way in ways.items():
            with self.subTest(name):
                run(*CC, self.example("cmake") / "rank.c", *way, "-o", self.work / name)
                self.assertEqual(treerank_needed_by(self.work / name), [])
                self.assertEqual(run(self.work / name), ANSWER)

    def test_a_moved_prefix(self):
        moved = self.prefix.rename(self.work / "moved")
        flags = pkg_config(moved / "lib", "--define-prefix", "--cflags", "--libs", "treerank")
        self.assertEqual(flags, [f"-I{moved}/include", f"-L{moved}/lib", "-ltreerank"])

    def test_a_multiarch_libdir_in_place_and_moved(self):
        prefix, libdir = self.work / "usr", "lib/x86_64-linux-gnu"
        make("install", f"PREFIX={prefix}", f"LIBDIR={libdir}")
        for name, options in [("usr", []), ("moved", ["--define-prefix"])]:
            prefix = prefix.rename(self.work / name)
            flags = pkg_config(prefix / libdir, *options, "--cflags", "--libs-only-L", "treerank")
            folders = [os.path.normpath(flag[2:]) for flag in flags]
            self.assertEqual(folders, [f"{prefix}/include", f"{prefix}/{libdir}"])


class CMake(Installed):
    def setUp(self):
        require("cmake", "cmake", "--version")
        super().setUp()

    def check_consumers(self, locator, libdir):
        build, warnings = self.work / "build", " ".join(WARNINGS)
        run(
            "cmake",
            "-S",
            self.example("cmake"),
            "-B",
            build,
            locator,
            CFLAGS=warnings,
            CXXFLAGS=warnings,
        )
        run("cmake", "--build", build)
        for name in ["rank", "rank_cpp"]:
            self.assertIn(f"{SONAME} => {libdir}/", run("ldd", build / name))
            self.assertEqual(run(build / name), ANSWER)
        shutil.rmtree(libdir)
        for name in ["rank_static", "rank_cpp_static"]:
            self.assertEqual(treerank_needed_by(build / name), [])
            self.assertEqual(run(build / name), ANSWER)

    def test_in_place(self):
        self.check_consumers(f"-DCMAKE_PREFIX_PATH={self.prefix}", self.lib)

    def test_a_moved_prefix(self):
        moved = self.prefix.rename(self.work / "moved away")
        self.check_consumers(f"-DCMAKE_PREFIX_PATH={moved}", moved / "lib")

    def test_a_deeper_libdir_reached_through_a_link(self):
        """As on Debian, where /lib leads to /usr/lib and libraries are one level further down."""
        libdir = self.work / "usr/lib/multiarch"
        make("install", f"PREFIX={self.work}/usr", f"LIBDIR={libdir}")
        (self.work / "lib").symlink_to("usr/lib")
        self.check_consumers(f"-Dtreerank_DIR={self.work}/lib/multiarch/cmake/treerank", libdir)

    def test_versions(self):
        requests = {
            "": True,
            "1": True,
            f"{VERSION} EXACT": True,
            "0.9...<2": True,
            "0.9": False,
            "1.999": False,
            "2": False,
            f"0.9...<{VERSION}": False,
        }
        for number, (request, served) in enumerate(requests.items()):
            with self.subTest(request):
                (self.work / "CMakeLists.txt").write_text(
                    "cmake_minimum_required(VERSION 3.19)\nproject(versions NONE)\n"
                    + f"find_package(treerank {request} REQUIRED)\n" * 2
                )
                build = self.work / f"build-{number}"
                result = attempt(
                    "cmake", "-S", self.work, "-B", build, f"-DCMAKE_PREFIX_PATH={self.prefix}"
                )
                self.assertEqual(result.returncode == 0, served, result.stderr)

    def test_a_project_with_another_pointer_size_is_not_served(self):
        own = struct.calcsize("P")
        for size in 4, 8:
            (self.work / "CMakeLists.txt").write_text(
                "cmake_minimum_required(VERSION 3.19)\nproject(sizes NONE)\n"
                f"set(CMAKE_SIZEOF_VOID_P {size})\nfind_package(treerank REQUIRED)\n"
            )
            build = self.work / f"build-{size}-bytes"
            result = attempt(
                "cmake", "-S", self.work, "-B", build, f"-DCMAKE_PREFIX_PATH={self.prefix}"
            )
            self.assertEqual(result.returncode == 0, size == own, result.stderr)


if __name__ == "__main__":
    unittest.main()
