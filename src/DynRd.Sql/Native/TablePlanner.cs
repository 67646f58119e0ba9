namespace DynRd.Sql.Native;

/// <summary>
/// Replies to SQLite's query planner for a table-valued function. The planner sees each argument as the constraint that
/// a hidden column equals it.
/// </summary>
internal static unsafe class TablePlanner
{
    // High enough to keep the function in the outer loop of a join, so that it runs once.
    private const double CostOfCall = 1e12;

    // So high that any other plan is preferred.
    private const double CostWithoutArguments = 1e50;

    /// <summary>Fills in the reply to one proposal, and gives the result code.</summary>
    public static int Reply(TableFunction function, IndexInfo* plan)
    {
        var constraintsByParameter = new List<int>[function.Parameters.Length];
        for (int parameter = 0; parameter < constraintsByParameter.Length; parameter++)
            constraintsByParameter[parameter] = EqualityConstraints(plan, column: function.Columns.Length + parameter);

        // SQLite also asks about each branch of an OR, without the arguments. So a missing argument is no error here,
        // but only if this plan is run.
        if (Array.Exists(constraintsByParameter, constraints => constraints.Count == 0))
        {
            plan->Cost = CostWithoutArguments;
            return ResultCode.Ok;
        }

        for (int parameter = 0; parameter < constraintsByParameter.Length; parameter++)
        {
            // An argument from a table that this plan joins later is not known yet, which rules the plan out.
            if (!TryPassArgument(plan, constraintsByParameter[parameter], parameter))
                return ResultCode.Constraint;
        }

        plan->OrderConsumed = HasWantedOrder(function, plan) ? 1 : 0;
        plan->Cost = CostOfCall;
        return ResultCode.Ok;
    }

    /// <summary>The places of the constraints that set a column equal to something.</summary>
    private static List<int> EqualityConstraints(IndexInfo* plan, int column)
    {
        List<int> places = [];
        for (int place = 0; place < plan->ConstraintCount; place++)
        {
            IndexInfo.Constraint constraint = plan->Constraints[place];
            if (constraint.Column == column && constraint.Operator == IndexInfo.Constraint.Equal)
                places.Add(place);
        }

        return places;
    }

    /// <summary>Asks for the value of the first usable constraint as a parameter's argument.</summary>
    private static bool TryPassArgument(IndexInfo* plan, List<int> constraints, int parameter)
    {
        foreach (int place in constraints)
        {
            if (plan->Constraints[place].Usable != 0)
            {
                plan->Uses[place] = new IndexInfo.ConstraintUse { Argument = parameter + 1, Omit = 1 };
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the function's rows already come as the statement wants them.</summary>
    private static bool HasWantedOrder(TableFunction function, IndexInfo* plan)
    {
        if (plan->OrderCount > function.Order.Length)
            return false;
        for (int place = 0; place < plan->OrderCount; place++)
        {
            IndexInfo.OrderTerm wanted = plan->Order[place];
            if (function.Order[place] != (wanted.Column, wanted.Descending != 0))
                return false;
        }

        return true;
    }
}
