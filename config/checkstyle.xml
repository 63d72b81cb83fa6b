<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job. Names may follow the equations, and kernels may take many arguments. -->
<module name="Checker">
  <property name="charset" value="UTF-8"/>
  <!-- The machine's peak must be measured without our code generator. -->
  <module name="SuppressionSingleFilter">
    <property name="checks" value="IllegalImport"/>
    <property name="files" value="KernelRates.java"/>
  </module>
  <module name="FileTabCharacter"/>
  <module name="NewlineAtEndOfFile"/>
  <module name="FileLength">
    <property name="max" value="800"/>
  </module>
  <module name="LineLength">
    <property name="max" value="120"/>
    <property name="ignorePattern" value="^import |https?://"/>
  </module>

  <module name="TreeWalker">
    <module name="PackageName"/>
    <module name="TypeName"/>
    <module name="MethodName"/>
    <module name="ConstantName"/>
    <module name="OuterTypeFilename"/>
    <module name="OneTopLevelClass"/>

    <module name="AvoidStarImport"/>
    <module name="RedundantImport"/>
    <module name="UnusedImports"/>
    <module name="IllegalImport">
      <property name="illegalPkgs" value="jdk.incubator, jdk.internal, junit"/>
    </module>

    <module name="ArrayTypeStyle"/>
    <module name="DefaultComesLast"/>
    <module name="EmptyCatchBlock"/>
    <module name="EmptyStatement"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="HideUtilityClassConstructor"/>
    <module name="ModifierOrder"/>
    <module name="NeedBraces"/>
    <module name="NoFinalizer"/>
    <module name="OneStatementPerLine"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="StringLiteralEquality"/>
    <module name="UnusedLocalVariable"/>
    <module name="UpperEll"/>
    <module name="MethodLength">
      <property name="max" value="120"/>
    </module>

    <module name="MatchXpath">
      <property name="query"
          value="//VARIABLE_DEF[MODIFIERS/LITERAL_STATIC and not(MODIFIERS/FINAL or .//IDENT[@text='TempDir'])]"/>
      <message key="matchxpath.match" value="Ranks may share this class: no mutable static fields."/>
    </module>
    <module name="MatchXpath">
      <property name="query"
          value="//METHOD_CALL[DOT[IDENT[1][@text='String'] and IDENT[2][@text='format']] and ELIST/EXPR[1]/STRING_LITERAL]"/>
      <message key="matchxpath.match" value="Format with Locale.ROOT, or a German machine writes decimal commas."/>
    </module>
  </module>
</module>
