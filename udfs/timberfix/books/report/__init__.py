"""The calculation report: a schedule's summary and each connection's working, as a PDF for a checker to sign."""

from timberfix.books.report.front import Heading
from timberfix.books.report.scope import Report
from timberfix.books.report.writing import write_report

__all__ = ["Heading", "Report", "write_report"]
