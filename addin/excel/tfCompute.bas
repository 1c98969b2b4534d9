Attribute VB_Name = "tfCompute"
' What every worksheet function does: cell values to Python and back, through a cache.
' This runs while Excel calculates, so it only reads from the object model.
Option Explicit
Option Private Module

Private Const CACHE_LIMIT As Long = 50000
' An error crosses COM as a Long: its CVErr number plus this. A number is always a Double.
Private Const ERROR_BASE As Long = -2146828288
Private Const LONGEST_IN_ARRAY As Long = 255
Private Const CUT_MARK As String = " [cut short: see Timberfix > Explain]"

Private cachedResults As Object
Private tracedAddress As String
Private tracedCalls As Object

Public Function ComputeCell(ByVal functionName As String, ByVal given As Variant) As Variant
    Dim inputs() As Variant, cacheKey As String, answer As Variant, position As Long, lastGiven As Long
    On Error GoTo Failed
    ' A wrapper has up to 60 parameters, and most calls omit the later ones.
    For lastGiven = UBound(given) To 0 Step -1
        If IsObject(given(lastGiven)) Then Exit For
        If Not IsMissing(given(lastGiven)) Then Exit For
    Next
    ReDim inputs(0 To lastGiven + 1)
    For position = 0 To lastGiven
        inputs(position + 1) = PlainValue(given(position))
    Next
    If tracedAddress <> "" Then Trace functionName, inputs
    CheckTables
    inputs(0) = PinInForce(CallingBook())
    If cachedResults Is Nothing Then Set cachedResults = CreateObject("Scripting.Dictionary")
    cacheKey = KeyOf(functionName, inputs)
    If cachedResults.Exists(cacheKey) Then
        ComputeCell = cachedResults.Item(cacheKey)
        Exit Function
    End If
    answer = CellResult(AskPython(functionName, inputs))
    If cacheKey = "" And IsArray(answer) Then
        If KeepsOnlyFirst(functionName & "(") Then answer = CVErr(xlErrValue)
    End If
    If cachedResults.Count >= CACHE_LIMIT Then cachedResults.RemoveAll
    If cacheKey <> "" Then cachedResults.Add cacheKey, answer
    ComputeCell = answer
    Exit Function
Failed:
    ComputeCell = CVErr(xlErrValue)
End Function

Public Sub EmptyCache()
    Set cachedResults = Nothing
End Sub

' Calculates a formula and returns the calls it made, each as Array(name, inputs).
' Excel works out the arguments, so names, tables, LET and nesting need no parsing.
Public Function CallsMadeBy(ByVal formulaCells As Range) As Variant
    Set tracedCalls = CreateObject("Scripting.Dictionary")
    tracedAddress = formulaCells.Cells(1, 1).Address(External:=True)
    formulaCells.Calculate
    tracedAddress = ""
    CallsMadeBy = tracedCalls.Items
    Set tracedCalls = Nothing
End Function

Private Sub Trace(ByVal functionName As String, ByVal inputs As Variant)
    If TypeName(Application.Caller) <> "Range" Then Exit Sub
    If Application.Caller.Cells(1, 1).Address(External:=True) <> tracedAddress Then Exit Sub
    tracedCalls.Add tracedCalls.Count, Array(functionName, inputs)
End Sub

Private Function CallingBook() As Workbook
    If TypeName(Application.Caller) = "Range" Then
        Set CallingBook = Application.Caller.Worksheet.Parent
    ElseIf ActiveWorkbook Is Nothing Then
        Set CallingBook = ThisWorkbook
    Else
        Set CallingBook = ActiveWorkbook
    End If
End Function

' With @, or in an Excel that cannot spill, a cell shows an array's first result whatever its row.
' True only where the formula shows that this holds for each call, so never inside MAX or the like.
Private Function KeepsOnlyFirst(ByVal opening As String) As Boolean
    Dim formulaText As String, cellwise As Variant
    On Error GoTo Unknown  ' The caller may be a macro, or its formula hidden.
    If Application.Caller.CountLarge > 1 Or Application.Caller.HasArray Then Exit Function
    formulaText = UCase$(FormulaOf(Application.Caller))
    If InStr(formulaText, opening) = 0 Then Exit Function
    If HasDynamicArrays() Then
        KeepsOnlyFirst = InStr(Replace(formulaText, "@" & opening, ""), opening) = 0
    Else
        formulaText = Left$(formulaText, InStrRev(formulaText, opening) - 1)
        For Each cellwise In Array("IF(", "IFERROR(", "ROUND(", "ROUNDUP(", "ROUNDDOWN(")
            formulaText = Replace(formulaText, cellwise, "")
        Next
        KeepsOnlyFirst = InStr(formulaText, "(") = 0
    End If
Unknown:
End Function

' Value2, because Value turns a number formatted as currency or a date into something else.
Private Function PlainValue(Optional ByVal given As Variant) As Variant
    If IsObject(given) Then
        ' Of a reference such as (A1,C1), Value2 would silently give the first part.
        If given.Areas.Count > 1 Then PlainValue = CVErr(xlErrValue) Else PlainValue = given.Value2
    ElseIf IsMissing(given) Then
        PlainValue = Empty
    Else
        PlainValue = given
    End If
End Function

' Tells 1, "1", TRUE and blank apart, in any locale. A call with a range has no key and is not cached.
Private Function KeyOf(ByVal functionName As String, ByRef inputs() As Variant) As String
    Dim position As Long, piece As String, built As String
    For position = 0 To UBound(inputs)
        Select Case VarType(inputs(position))
            Case vbEmpty: piece = "e"
            Case vbBoolean: piece = "b" & CLng(inputs(position))
            Case vbError: piece = "x" & CStr(inputs(position))
            Case vbString: piece = "s" & Len(inputs(position)) & ":" & inputs(position)
            Case vbDouble, vbLong, vbInteger
                ' Str gives 15 digits. The remainder tells 5 from the number just below it.
                piece = Str$(inputs(position))
                piece = "n" & piece & ":" & Str$(inputs(position) - Val(piece))
            Case Else: Exit Function
        End Select
        built = built & "|" & piece
    Next
    KeyOf = functionName & built
End Function

' Python's answer is one value, a row (one dimension) or a grid. Each dimension starts at 0.
Private Function CellResult(ByVal answer As Variant) As Variant
    Dim rowCount As Long, columnCount As Long, place As Long, entry As Variant, allText As Boolean
    Dim mixed() As Variant, texts() As String
    If Not IsArray(answer) Then
        If VarType(answer) = vbLong Then CellResult = CVErr(answer - ERROR_BASE) Else CellResult = answer
        Exit Function
    End If
    allText = True
    For Each entry In answer
        place = place + 1
        If VarType(entry) <> vbString Then allText = False
    Next
    rowCount = UBound(answer, 1) + 1
    If Not IsGrid(answer) Then rowCount = 1
    columnCount = place \ rowCount
    ' Excel may refuse a whole Variant array for one text of over 255 characters, but not a String array.
    If allText Then ReDim texts(1 To rowCount, 1 To columnCount) Else ReDim mixed(1 To rowCount, 1 To columnCount)
    place = 0
    For Each entry In answer  ' Down each column in turn.
        If allText Then
            texts(place Mod rowCount + 1, place \ rowCount + 1) = entry
        Else
            mixed(place Mod rowCount + 1, place \ rowCount + 1) = ArrayEntry(entry)
        End If
        place = place + 1
    Next
    If allText Then CellResult = texts Else CellResult = mixed
End Function

Private Function ArrayEntry(ByVal entry As Variant) As Variant
    ArrayEntry = CellResult(entry)
    If VarType(entry) <> vbString Then Exit Function
    If Len(entry) > LONGEST_IN_ARRAY Then ArrayEntry = Left$(entry, LONGEST_IN_ARRAY - Len(CUT_MARK)) & CUT_MARK
End Function

Private Function IsGrid(ByRef answer As Variant) As Boolean
    On Error Resume Next
    IsGrid = UBound(answer, 2) >= 0
End Function
