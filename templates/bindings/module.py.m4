m4_dnl NAME.py
m4_dnl   T_command, T_name, T_scheme, T_link_suffix, T_python_real, T_python_rtol
m4_dnl   T_python_files   strings, each ending in a comma, like T_state_names and T_parameter_names
m4_dnl   T_python_start, T_python_end
# T_command
"""The model T_name, solved by the C stepper beside this file. It needs NumPy and a C compiler.

    result = solve(t_eval=[0, 1], parameters={"name": 2})

The first call builds a library in __pycache__, with $CC and $CFLAGS if they are set.
"""

import ctypes
import functools
import hashlib
import os
import platform
import shlex
import subprocess
import tempfile
import types
import warnings

import numpy

__all__ = ["solve", "defaults", "Result", "STATES", "PARAMETERS", "INTERVAL"]

STATES = (
T_state_names)
PARAMETERS = (
T_parameter_names)
INTERVAL = (T_python_start, T_python_end)

_FILES = (
T_python_files)
_FOLDER = os.path.dirname(os.path.abspath(__file__))
_REAL = ctypes.T_python_real
_DTYPE = numpy.dtype(_REAL)
_PLACES = {
    "state": {name: place for place, name in enumerate(STATES)},
    "parameter": {name: place for place, name in enumerate(PARAMETERS)},
}
_NEEDS_ROOM = 1


class Result(types.SimpleNamespace):
    """As from scipy.integrate.solve_ivp: t, y, success, status, message, nfev, njev and nlu."""


class _Run(ctypes.Structure):
    """The first members of python_run, in the C file."""

    _fields_ = (
        [(name, _REAL) for name in ("t_start", "t_end", "rtol", "atol")]
        + [(name, ctypes.c_void_p) for name in ("parameters", "y", "atols", "times", "rows")]
        + [("room", ctypes.c_size_t), ("count", ctypes.c_size_t)]
        + [("t_reached", _REAL), ("warning", ctypes.c_char_p)]
        + [(name, ctypes.c_long) for name in ("evaluations", "jacobians", "factorisations")]
    )


def _compile(command, folder):
    path = os.path.join(folder, "library.so")
    sources = [os.path.join(_FOLDER, name) for name in _FILES if name.endswith(".c")]
    try:
        done = subprocess.run(command + sources + ["-lm", "-o", path], capture_output=True)
    except OSError as error:
        raise RuntimeError(f"T_name needs a C compiler, named by CC or as cc: {error}") from None
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed:\n{done.stderr.decode(errors='replace')}")
    return path


def _load():
    command = shlex.split(os.environ.get("CC") or "cc")
    command += ["-std=gnu11", "-O2", "-fno-math-errno", "-shared", "-fPIC", "-DSMITH_FOR_PYTHON"]
    command += shlex.split(os.environ.get("CFLAGS", ""))
    key = hashlib.sha256(repr((command, platform.system(), platform.machine())).encode())
    for name in _FILES:
        with open(os.path.join(_FOLDER, name), "rb") as file:
            key.update(file.read())
    cache = os.path.join(_FOLDER, "__pycache__")
    path = os.path.join(cache, f"T_name-{key.hexdigest()[:16]}.so")
    if not os.path.exists(path):
        try:
            os.makedirs(cache, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=cache) as scratch:
                os.replace(_compile(command, scratch), path)
        except OSError:  # The folder is read-only, so each process builds its own.
            with tempfile.TemporaryDirectory() as scratch:
                return ctypes.CDLL(_compile(command, scratch))
    return ctypes.CDLL(path)


@functools.lru_cache(maxsize=None)
def _library():
    library = _load()

    def function(name, result, *arguments):
        return ctypes.CFUNCTYPE(result, *arguments)((name, library))

    address = ctypes.c_void_p
    values = numpy.empty(len(PARAMETERS), _DTYPE)
    function("T_name«»_default_parameters«»T_link_suffix", None, address)(values.ctypes.data)
    return types.SimpleNamespace(
        defaults=values,
        run_bytes=function("smith_python_bytes", ctypes.c_size_t)(),
        fill=function("smith_python_fill", ctypes.c_int, address),
        start=function("T_name«»_start«»T_link_suffix", None, address, _REAL, address),
        message=function("T_name«»_message«»T_link_suffix", ctypes.c_char_p, ctypes.c_int),
    )


def defaults():
    """The model's own parameters, by name."""
    return dict(zip(PARAMETERS, _library().defaults.tolist()))


def _numbers(what, given, length=None):
    if numpy.iscomplexobj(given):
        raise ValueError(f"{what} must be real")
    values = numpy.array(given, _DTYPE)
    if values.ndim != 1 or length not in (None, values.size):
        count = "" if length is None else f" of length {length}"
        raise ValueError(f"{what} must be a sequence of numbers{count}, not of shape {values.shape}")
    if not numpy.isfinite(values).all():
        raise ValueError(f"{what} must be finite")
    return values


def _changed(what, kind, values, given):
    """A whole sequence takes the place of the values; a mapping changes those that it names."""
    if not hasattr(given, "keys"):
        return _numbers(what, given, len(values))
    values, places, names = values.copy(), _PLACES[kind], list(given.keys())
    for name, value in zip(names, _numbers(what, [given[name] for name in names])):
        if name not in places:
            known = ", ".join(places) or "none"
            raise ValueError(f"T_name has no {kind} {name!r}; it has {known}")
        values[places[name]] = value
    return values


def _interval(t_span, times):
    if t_span is not None:
        start, end = _numbers("t_span", t_span, 2)
    else:
        start, end = numpy.array(INTERVAL, _DTYPE)
        end = times[-1] if times is not None and times.size else end
    if times is not None and times.size:
        path = numpy.concatenate(([start], times, [end]))
        if not (path[1:] >= path[:-1] if end >= start else path[1:] <= path[:-1]).all():
            raise ValueError(f"t_eval must run in order, within the interval from {start} to {end}")
    return start, end


def _fill_rows(library, run, room):
    rows = numpy.empty((room + 1, len(STATES) + 1), _DTYPE)
    while True:
        run.rows, run.room = rows.ctypes.data, len(rows) - 1
        status = library.fill(ctypes.addressof(run))
        if status != _NEEDS_ROOM:
            return status, rows[: run.count]
        rows = numpy.concatenate((rows, numpy.empty_like(rows)))


def solve(t_span=None, y0=None, *, t_eval=None, parameters=None, rtol=T_python_rtol, atol=None):
    """Solves the model with T_scheme, and returns a Result whose y[i, k] is STATES[i] at t[k].

    t_span      (start, end); by default from the model's start to the last of t_eval, or to its end
    y0          all the initial values, or a dict of those that are not the model's
    t_eval      the times to report, in order; by default the start and the end of every step
    parameters  all of them, or a dict of those that are not the model's
    rtol, atol  atol may be a sequence, and is 1e-6 rtol by default

    A wrong argument raises ValueError. A run that fails issues a RuntimeWarning, and returns what
    it reached, with success False.
    """
    library = _library()
    times = None if t_eval is None else _numbers("t_eval", t_eval)
    values = library.defaults
    if parameters is not None:
        values = _changed("parameters", "parameter", values, parameters)
    if numpy.isnan(values).any():
        missing = ", ".join(numpy.array(PARAMETERS)[numpy.isnan(values)])
        raise ValueError(f"T_name gives no value to {missing}; set each in parameters")
    memory = numpy.zeros(library.run_bytes, numpy.uint8)
    run = _Run.from_buffer(memory)
    run.t_start, run.t_end = _interval(t_span, times)
    run.parameters = values.ctypes.data
    if y0 is not None:
        y = numpy.empty(len(STATES), _DTYPE)
        library.start(run.parameters, run.t_start, y.ctypes.data)
        y = _changed("y0", "state", y, y0)
        run.y = y.ctypes.data
    run.rtol = rtol
    if numpy.ndim(atol) > 0:
        atols = _numbers("atol", atol, len(STATES))
        run.atols, run.atol = atols.ctypes.data, atols.min()
    else:
        run.atol = 1e-6 * rtol if atol is None else atol
    if not (run.rtol >= 0 and run.atol >= 0 and 0 < run.rtol + run.atol < numpy.inf):
        raise ValueError("rtol and atol must be finite and not negative, and one must be positive")
    if times is not None:
        run.times = times.ctypes.data
    status, rows = _fill_rows(library, run, 64 if times is None else times.size)

    message = "The solver reached the end of the interval."
    if status != 0:
        message = f"T_name failed at t = {run.t_reached:g}: {library.message(status).decode()}"
    elif run.warning:
        message = f"T_name reached the end, but {run.warning.decode()}"
    if status != 0 or run.warning:
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return Result(
        t=rows[:, 0].copy(), y=rows[:, 1:].T.copy(), success=status == 0,
        status=0 if status == 0 else -1, message=message,
        nfev=run.evaluations, njev=run.jacobians, nlu=run.factorisations,
    )
